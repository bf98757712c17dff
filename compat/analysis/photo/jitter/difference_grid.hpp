#pragma once

#include <optional>

#include "analysis/photo/jitter/zones.hpp"

namespace screenproof {

// Another rate's grid, if the difference of the photos follows it far better than `given`. A few odd boxes are
// enough for that, and on the wrong grid they would be averaged away.
SCREENPROOF_DEPRECATED("use JitterMeasurement::other_grid")
std::optional<BoxGrid> grid_of_difference(const Canvas& a, const Canvas& b, BoxGrid given);

}  // namespace screenproof
