#pragma once

// DisplayHDR CTS r1.1 clause 8: the time from 10 to 90% of white, for the first five rises of a patch that switches
// on and off.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

struct Rise {
  Seconds start{};  // Where it passes 10%, from the start of the recording.
  Milliseconds duration{};
  bool below_resolution = false;  // Faster than the sampling: `duration` is then an upper bound.
  std::vector<Point> trace;       // Milliseconds from `start`, against percent of white.
};

struct RiseTimes {
  std::vector<Rise> rises;  // The first five at most.
  Milliseconds resolution{};
  std::string problem;  // Why the recording cannot be trusted, and how to retake it; empty if it can.
};

RiseTimes measure_rise_times(const Waveform& waveform);
// The check `rise-time`: `incomplete` with fewer than five rises unless one fails, `invalid` for a bad recording.
Check judge_rise_times(const RiseTimes& measured, bool true_black);
std::vector<Figure> rise_time_figures(const RiseTimes& measured);
// All of the above, as the test `risetime`.
Result analyse_rise_time(const Waveform& waveform, bool true_black);

}  // namespace screenproof
