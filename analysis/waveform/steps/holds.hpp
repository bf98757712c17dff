#pragma once

// Splits a recording into the stretches for which the display held one level. An edge is a peak in the change of
// the smoothed light that stands clear of the noise, and has different levels on its two sides.

#include <string>
#include <vector>

#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/steps/ripple.hpp"

namespace screenproof {

// The recording at no more than about twice `rate_wanted_hz`, turned over if the probe's output falls from zero.
Trace step_trace(const Waveform& waveform, double rate_wanted_hz);

struct Hold {
  SampleSpan span;  // From edge to edge, each found to within a few milliseconds.
  double level = 0;
};

// Holds last at least 0.1 s. Any step of more than about 6% of the light is found.
std::vector<Hold> find_holds(const Trace& trace);

// True where the trace averages zero and sags toward it after each step.
bool is_ac_coupled(const Trace& trace);

// The plateaus and the window of the step between two holds. Only `longest` of each hold is used.
Step step_between(const Trace& trace, const Hold& from, const Hold& to, Seconds longest);

}  // namespace screenproof
