#pragma once

// DisplayHDR CTS r1.1 clause 8: the time from 10 to 90% of white, for the first five rises of a patch that switches
// on and off.
//
// The recording is unbroken, DC-coupled and linear in light. Its gain and offset do not matter, since each rise is
// timed between its own black and its own settled white. A pulsed backlight is taken out first (steps/ripple.hpp).
// Which level is white shows in its ripple, or in a black at zero. Otherwise the recording is timed both ways up.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

struct Rise {
  Seconds start{};  // Where it passes 10%, from the start of the recording.
  Milliseconds duration{};
  bool below_resolution = false;  // Faster than the sampling: `duration` is then an upper bound.
  std::vector<Point> trace;       // Milliseconds from `start`, against percent of white.
  Milliseconds doubt{};           // How far a ripple may have put `duration` off, either way.
};

struct RiseTimes {
  std::vector<Rise> rises;  // The first five at most.
  Milliseconds resolution{};
  std::string problem;               // Why the recording cannot be trusted, and how to retake it; empty if it can.
  std::vector<Seconds> holds;        // Each whole black and white among those rises.
  std::optional<double> refresh_hz;  // Where the light dips once a frame.
  std::optional<Premise> polarity;
  // Where the polarity is unknown: what the other one would give, and whether an offset would explain the black.
  std::vector<Rise> rises_if_turned_over;
  bool black_is_near_zero = false;
  std::vector<Premise> samples;  // What the file holds beside the samples that were judged; usually empty.
};

struct RiseRecording {
  InputFile file;
  bool simulated = false;
  RiseTimes times;
};

Milliseconds allowed_rise_time(const DisplayHdrRevision& revision, bool true_black);

RiseRecording measure_rise_recording(const Waveform& waveform,
                                     const DisplayHdrRevision& revision = displayhdr_revision());
// The test `risetime`: the check and the figures below.
Result judge_rise_recording(const RiseRecording& recording, bool true_black,
                            const DisplayHdrRevision& revision = displayhdr_revision());
// The check `rise-time`: `incomplete` with fewer than five rises unless one fails, `invalid` for a bad recording.
Check rise_time_check(const RiseTimes& measured, bool true_black, const DisplayHdrRevision& revision);
// What that check rests on: `polarity`, `holds`, and `refresh` where it shows.
std::vector<Premise> rise_time_premises(const RiseTimes& measured, bool true_black, const DisplayHdrRevision& revision);
std::vector<Figure> rise_time_figures(const RiseTimes& measured);

// The times and the check alone, by the default revision.
RiseTimes measure_rise_times(const Waveform& waveform);
Check judge_rise_times(const RiseTimes& measured, bool true_black);

}  // namespace screenproof
