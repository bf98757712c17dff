#pragma once

// A frame-drop photo as narrow upright slices of its rows, in paint order. Each is measured against the black lines
// beside it, never against a constant: leakage and reflections differ across the screen. Glare adds to a box
// and to its lines alike, so it hides nothing. Only text itself does.

#include <vector>

#include "analysis/photo/located_photo.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {

constexpr int slices_a_box = 3;  // Of the narrowest box.

struct Slice {
  int row = 0;
  int column = 0;    // In slices.
  double level = 0;  // 0 is as black as the lines, and 1 is one frame's light.
  double code = 0;
  bool clipped = false;
  bool in_glare = false;  // Beside status text, whose glare can lift a black box above the lines.
  double top_level = 0;   // Near the box's upper and lower edges, which differ where a frame tore.
  double bottom_level = 0;
  double veil = 0;  // The light of the lines beside it, in frames: leakage, glare and reflections.
};

struct Slices {
  int rows = 0;
  int columns = 0;
  std::vector<Slice> visible;  // Without those under status text, or blurred by the screen's edge.
  double covered_part = 0;
  double line_fill = 0;  // The part of the boxes' light that blur spills into the middle of a line.

  double box_fill = 0;  // The same for the darkest slice of the narrowest box, from one neighbour.

  std::vector<Slice> hidden;  // Under text, a reflection or a notch. A level is that of the darkest part.
  double contrast = 0;        // The part of an ordinary box's light that the lines beside it lack.

  ScreenRect area_of(const Slice& slice) const;
};

// The photo's view must lie on the rows. `narrowest_box` is in screen widths.
Slices measure_slices(const LocatedPhoto& photo, int rows, double narrowest_box);

}  // namespace screenproof
