#pragma once

// Whether a recording can be trusted. Each function gives what is wrong and how to retake it, or nothing.
//
// Few files state their recorder's range, so clipping is told from the samples: noise thins out toward its extremes,
// and clipped noise piles up on one value. Clipping of a signal that has no noise cannot be seen that way.

#include <span>
#include <string>

#include "analysis/core/setting.hpp"
#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

constexpr Setting probe_dark_setting{"dark", "stated dark level"};

// A sample rate below `least_rate_hz`, uneven time stamps, a signal that never changes, or clipping.
// `dark` is what the probe gives without light: a recorder that stops there loses nothing.
std::string recording_problem(const Waveform& waveform, double least_rate_hz, double dark = 0);

// The recorder's step, where `steady` rests on one or two values with too little noise to show what lies between them.
// Otherwise 0. `steady` is part of `all`. A step of over a twentieth of `light` is the light's own.
double undithered_step(std::span<const float> steady, std::span<const float> all, double light);

// For the tests that divide by the mean: `light` has the probe's offset removed, and its mean made positive.
std::string dc_level_problem(std::span<const double> light);
std::string ac_coupling_advice();

}  // namespace screenproof
