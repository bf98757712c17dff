#pragma once

// How much of a flicker reading the recorder could have made, or hidden, by itself.

#include <string>

#include "analysis/waveform/flicker/flicker.hpp"
#include "analysis/waveform/signal/line_spectrum.hpp"

namespace screenproof {

// Why `measured.level_db` may be the work of the recorder's steps, its noise or the mains, and how to retake the
// recording; or nothing. `light` is the part that was judged, and `lines` its spectrum.
std::string recorder_share_problem(const Waveform& waveform, const Trace& light, const LineSpectrum& lines,
                                   const FlickerMeasurement& measured);

// False for noise and hum on a steady level, which is also what a covered or saturated probe gives.
bool shows_a_display(const LineSpectrum& lines, const FlickerMeasurement& measured);

}  // namespace screenproof
