#pragma once

// What a fixed step in the panel could be doing to the durations.
//
// A panel's source drivers each feed a block of columns, and the blocks can differ by a percent or two, with the step
// exactly on a zone border. A panel that is driven in two halves has such a step across it. One pair cannot tell these
// from frames whose durations repeat with every row. Such a step is small, the same all along its line, and the same in
// both photos. Lines whose fixed step a reference photo has already taken out have none left.
//
// A mirrored window whose edges happen to lie on borders does the like to one block of zones. No reference rules
// that out, since the room's light may have changed.

#include <array>
#include <span>
#include <vector>

#include "analysis/photo/jitter/durations.hpp"

namespace screenproof {

// In log light: two blocks 2% high and 2% low, through a camera's tone curve.
constexpr double largest_driver_step = 0.06;

// For each zone, in log light: what the steps that could be fixed ones add up to.
std::vector<double> fixed_step_offsets(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps,
                                       BoxGrid grid);

// The durations if `offsets`, one for each zone, are the panel's.
FrameDurations without_offsets(FrameDurations durations, std::span<const double> offsets, Milliseconds nominal);

}  // namespace screenproof
