#pragma once

// A frame-drop pattern of one row. It has no line between rows to place it by, and each of its boxes is as high as the
// screen and as thin as a bezel. So a bezel can pass for a dropped box, and a dropped box for the screen's edge.

#include "analysis/photo/box_screen/surroundings.hpp"

namespace screenproof {

// Whether the area is lit from its upper line to its lower one. An outline that takes in a bezel and the wall beyond
// it is not.
bool is_one_lit_row(const LitArea& area);

// Whether a lit row, with its black line under it, goes on beyond the left or the right side. `reach` is how far
// to look, in widths of the area.
bool single_row_goes_on(const Plane& codes, const LitArea& area, double reach);

}  // namespace screenproof
