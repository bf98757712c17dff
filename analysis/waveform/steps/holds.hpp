#pragma once

// Splits a recording into the stretches for which the display held one level. An edge is a peak in the change of
// the smoothed light that stands clear of the noise, and has different levels on its two sides.

#include <span>
#include <string>
#include <vector>

#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/steps/ripple.hpp"

namespace screenproof {

// The recording at no more than about twice `rate_wanted_hz`, turned over if its presumed_polarity() is inverted.
Trace step_trace(const Waveform& waveform, double rate_wanted_hz);

struct Hold {
  SampleSpan span;  // From edge to edge, each found to within a few milliseconds.
  double level = 0;
};

// Holds last at least 0.1 s. Any step of more than about 6% of the light is found.
std::vector<Hold> find_holds(const Trace& trace);

// True where the trace averages zero and sags toward it after each step.
bool is_ac_coupled(const Trace& trace);

// True where bright holds keep falling and dark ones keep rising, as AC coupling makes them whatever the offset. A
// display's white may sag by itself, but its black does not grow.
bool sags_to_its_middle(const Trace& trace, std::span<const Hold> holds);

// The plateaus and the window of the step between two holds. Only `longest` of each hold is used.
Step step_between(const Trace& trace, const Hold& from, const Hold& to, Seconds longest);

}  // namespace screenproof
