#pragma once

// Whether a recording can be trusted. Each function gives what is wrong and how to retake it, or nothing.

#include <span>
#include <string>

#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

// A sample rate below `least_rate_hz`, uneven time stamps, a signal that never changes, or clipping.
// `dark` is what the probe gives without light: a recorder that stops there loses nothing.
std::string recording_problem(const Waveform& waveform, double least_rate_hz, double dark = 0);

// For the tests that divide by the mean: `light` has the probe's offset removed, and its mean made positive.
std::string dc_level_problem(std::span<const double> light);
std::string ac_coupling_advice();

}  // namespace screenproof
