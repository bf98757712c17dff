#pragma once

// How long each frame of a variable-refresh pattern lasts. Adaptive-Sync Display CTS r1.1 clauses 3.8 and 6.3.

#include <vector>

#include "analysis/core/units.hpp"

namespace screenproof {

// One refresh range of a display, as its EDID or DisplayID gives it.
struct FrameRateLimits {
  double min_hz = 0;
  double max_hz = 0;
  // How much longer or shorter than the frame before it a frame may be. Zero is no limit.
  Milliseconds max_duration_increase{0};
  Milliseconds max_duration_decrease{0};
};

// The smallest whole number that brings `rate_hz` up into the range, whose minimum counts 1000/1001 lower.
// Throws Error if no multiple lies in the range.
int frame_multiplier(double rate_hz, const FrameRateLimits& limits);

// One cycle of frame durations.
using FrameTimeline = std::vector<Seconds>;

// The sweeps of clause 6.3.3. Where a step would break a successive-frame limit, frames are added that ramp at it.
FrameTimeline zigzag_timeline(const FrameRateLimits& limits);
FrameTimeline square_timeline(const FrameRateLimits& limits);
// The standard gives no period. Ours has as many frames as the zigzag, so that it is the steeper one in mid-range.
FrameTimeline sine_timeline(const FrameRateLimits& limits);
// Rates are spread evenly over the range. The cycle is longer than a flicker measurement.
FrameTimeline random_timeline(const FrameRateLimits& limits, unsigned seed);

}  // namespace screenproof
