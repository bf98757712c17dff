#pragma once

// Judges frame durations against Table 2-1's half a millisecond. The standard's difference image cannot see jitter
// that repeats every second, such as 3:2 pull-down, because both photos show it alike.

#include <array>
#include <optional>

#include "analysis/core/result.hpp"
#include "analysis/photo/jitter/durations.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {

// Beyond the tolerance by more than its uncertainty.
bool is_surely_off(const FrameDuration& duration, const VideoRate& rate);

// The refresh rate whose ticks the durations follow, if they do.
std::optional<double> fixed_refresh_hz(const FrameDurations& durations, const VideoRate& rate);

// `tone_curve_unknown` is for photos that the camera rendered.
Check cadence_check(const std::array<FrameDurations, 2>& photos, const VideoRate& rate, bool tone_curve_unknown);

}  // namespace screenproof
