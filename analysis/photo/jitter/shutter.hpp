#pragma once

// Tells the camera's timing from the display's. A shutter that stays open too short or too long leaves one stretch
// of the pattern dark or doubled, and nothing else makes up for it. A display's late frame is paid for by another.

#include <optional>

#include "analysis/photo/jitter/measurement.hpp"

namespace screenproof {

// The exposure that the picture shows, if it is off by more than a frame.
std::optional<Seconds> apparent_exposure(const FrameDurations& durations);

// How much too long the shutter stays open, if such an error in each photo accounts for every zone at the limit.
// It can straddle a border in each photo, and so touch four zones where the standard allows two.
std::optional<Milliseconds> shutter_error_at_limit(const JitterMeasurement& measurement, int limit);

}  // namespace screenproof
