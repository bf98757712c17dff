#pragma once

// Whether an image shows the pattern that it is named for. The pattern has two levels, so the image is probed on a
// grid, away from the layout's edges, for areas of the wrong level, and then across each edge for a step. It assumes
// that the screen has been rectified, and that lit parts are several times as bright as black ones.

#include <string>

#include "analysis/core/image.hpp"
#include "analysis/standards/pattern/layout.hpp"

namespace screenproof {

// How the rectified luminance of a screen differs from `layout`; empty if it shows it. Levels are relative, so that
// a dim, uneven or blooming display still matches. `edge_width` is how far blur reaches, in parts of the screen.
std::string pattern_mismatch(const Plane& screen, const PatternLayout& layout, Point edge_width);

}  // namespace screenproof
