#pragma once

// Each frame's duration from one photo: the zones' levels that best explain the steps between them.
//
// The steps around any corner of the grid must add up to nothing. One that breaks this, such as the edge of a
// reflection on a border, is outvoted, and what misfit remains widens every uncertainty.

#include <optional>
#include <span>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/photo/jitter/steps.hpp"

namespace screenproof {

struct FrameDuration {
  Milliseconds value{};
  Milliseconds uncertainty{};  // Two standard deviations.
  // The same of its difference from the next frame's, which is better known. Nothing at the end of a row.
  std::optional<Milliseconds> uncertainty_to_next;
};

// In paint order. Nothing for a hidden zone.
using FrameDurations = std::vector<std::optional<FrameDuration>>;

// Light gives only ratios, so the durations are scaled to average `nominal`, leaving out the shutter's zones.
FrameDurations frame_durations(std::span<const BorderStep> steps, const ZoneLevels& levels, BoxGrid grid,
                               Milliseconds nominal);

FrameDurations scaled_to_nominal(FrameDurations durations, Milliseconds nominal);

}  // namespace screenproof
