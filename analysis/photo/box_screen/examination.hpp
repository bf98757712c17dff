#pragma once

// Judges one candidate screen on what was measured along it, inside it and around it.

#include <optional>
#include <string>

#include "analysis/photo/box_screen/sides.hpp"
#include "analysis/photo/box_screen/surroundings.hpp"

namespace screenproof {

enum class ScreenFault {
  no_edge,
  cut_off,
  too_small,
  off_centre,
  shape,
  colours,
  not_white,
  not_flat,
  divided,
  goes_on,
  two_screens,
  in_a_window,
  shaded_rows
};

// Of the code inside a side. A zone border can make a smaller fall, so such an outline must also have a usual shape.
constexpr double clear_contrast = 0.2;

// What is wrong and how to retake it, to follow "in FILE, ".
std::string advice_for(ScreenFault fault);

LitArea lit_area(const Plane& codes, const Overview& overview, const ScreenView& view, double blur_px,
                 const ScreenHints& hints);

// Of a view that lies on the rows: without the outermost black lines.
ScreenView lit_outline(const ScreenView& view, int rows);

// A usual shape, black edges included, makes up for sides that are faint or step both ways.
std::optional<ScreenFault> side_fault(const FittedSides& sides, const LitArea& area, bool shape_is_usual);
// Whether the area is lit, and ends, along nearly all of each side.
bool is_closed(const FittedSides& sides, const LitArea& area);
std::optional<ScreenFault> colour_fault(const ScreenColour& colour);
// Where a bezel, or a piece of the room, lies inside the sides: the candidate that leaves it out.
std::optional<Candidate> within_rim(const Plane& codes, const Candidate& outer, const LitArea& area, BoxGrid grid);

struct PatternFit {
  std::optional<ScreenFault> fault;
  bool needs_other_grid = false;
};

// `grid` is that of the lit area, without black edges.
PatternFit pattern_fit(const LitArea& area, BoxGrid grid, ScreenPattern pattern);

// Whether a desktop lies all round the lit area: a margin far wider than a bezel, which ends darker, in a screen's
// shape.
bool is_in_a_window(const Plane& codes, const LitArea& area);

// Whether the rows all brighten the same way from top to bottom, as slats do. The pattern's rows are flat.
bool has_shaded_rows(const Plane& codes, const LitArea& area);

bool is_whole_in(const ScreenView& view, PixelSize image);

}  // namespace screenproof
