#pragma once

// What lies outside the lit part of a candidate screen: more of the pattern, or black boxes that belong to it.

#include <optional>

#include "analysis/photo/box_screen/interior.hpp"
#include "analysis/photo/box_screen/shape.hpp"
#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// The quadrilateral around a candidate's lit boxes.
struct LitArea {
  ScreenView view;  // On the rows, where there are black lines.
  double blur_px = 0;
  std::optional<int> lined_rows;
  Interior interior;
  ScreenShape shape;
};

// Whole columns and rows of black boxes between the lit area and the screen's edge.
struct BlackEdges {
  int left = 0;
  int right = 0;
  int top = 0;
  int bottom = 0;
  bool is_seen = false;  // Their outer edge shows, by leakage or against a lit room.

  int columns() const { return left + right; }
  int rows() const { return top + bottom; }
};

// How much it takes to say that the pattern goes on. Books, clutter and a bright wall carry an edge on by chance.
enum class Likeness {
  slight,  // At one corner, or at both ends of a strip.
  whole    // All along the side. It is enough only for an outline that is closed, and has a usual shape.
};

// Whether something lit carries the sides on past a corner, as the rest of the pattern would. A second screen or a
// mirror image does so too, but after a gap that is too thin to be a black zone.
bool pattern_goes_on(const Plane& codes, const LitArea& area, const BlackEdges& black, const ScreenHints& hints,
                     Likeness likeness = Likeness::slight);

// Where lit strips go on beside a lit area that has these sides: the outline of them all.
std::optional<ScreenView> with_further_columns(const Plane& codes, const LitArea& area, const ScreenView& sides);

// Where rows go on above or below a lit area with black lines: the outline of them all.
std::optional<ScreenView> with_further_rows(const Plane& codes, const LitArea& area, BoxGrid grid);

// Lost frames leave columns, and a short shutter rows. Where nothing shows at which side they lie, they are put where
// they bring the screen nearer to the middle of the photo.
BlackEdges find_black_edges(const Plane& codes, const LitArea& area, const ScreenHints& hints);

ScreenView with_black_edges(const ScreenView& lit, const BlackEdges& edges, BoxGrid grid);

// Whether one more column at the left or right would be in view, and black.
bool has_room_for_black_column(const Plane& codes, const ScreenView& view, BoxGrid grid);

// Whether such a column is black at one side, while the room shows past the bezel at the other. Bezels are equally
// wide.
bool is_black_at_one_side_only(const Plane& codes, const ScreenView& view, double blur_px, BoxGrid grid);

}  // namespace screenproof
