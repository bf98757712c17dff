#pragma once

// Judges a frame-drop photo. A pass needs the rows and their lines to be seen, the boxes to stand clear of the lines,
// and every dark or doubled stretch to be explained.

#include <optional>
#include <span>
#include <vector>

#include "analysis/photo/framedrop/measurement.hpp"

namespace screenproof {

// Whether the photo can be trusted. There is no measurement where no screen was found.
std::vector<Check> drop_photo_checks(const LocatedPhoto& located, const std::optional<DropMeasurement>& measurement,
                                     const DropPattern& pattern);

// `zones` are the dropped ones, at a fixed rate.
Check dropped_frames_check(const DropMeasurement& measurement, const DropPattern& pattern, std::span<const int> zones);

std::vector<Premise> drop_premises(const LocatedPhoto& located, std::span<const Check> checks);

}  // namespace screenproof
