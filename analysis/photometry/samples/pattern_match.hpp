#pragma once

#include <string>

#include "analysis/core/image.hpp"
#include "analysis/standards/pattern/layout.hpp"

namespace screenproof {

// How the rectified luminance of a screen differs from `layout`; empty if it shows it. Levels are relative, so that
// a dim, uneven or blooming display still matches. `edge_width` is how far blur reaches, in parts of the screen.
std::string pattern_mismatch(const Plane& screen, const PatternLayout& layout, Point edge_width);

}  // namespace screenproof
