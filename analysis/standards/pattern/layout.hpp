#pragma once

// The geometry of a two-level photometric pattern, and where it is measured. The pattern generators draw from it,
// and the analysis places its spots from it.

#include <string>
#include <vector>

#include "analysis/core/geometry.hpp"

namespace screenproof {

struct LayoutSpot {
  std::string point;  // As in readings.csv: "center", "lower-left", "white", "7". Several spots may share one.
  ScreenRect field;   // An area of one level. The measurement is made at its centre.
  bool lit = true;
};

struct PatternLayout {
  std::vector<ScreenRect> lit;  // The rest of the screen is black.
  std::vector<LayoutSpot> spots;

  bool is_lit(Point on_screen) const;
  // The lit part of the screen's area, from 0 to 1.
  double lit_fraction() const;
  // Each edge goes to the nearest pixel boundary, so that areas which touch still do.
  std::vector<PixelRect> lit_pixels(PixelSize size) const;
};

// A centred window of this part of the screen's width and height, with the spot "center".
PatternLayout window_layout(double side_fraction);

// Equal cells. Every cell has a spot, named by its number: from 1, left to right and then top to bottom.
PatternLayout checker_layout(int columns, int rows, bool top_left_lit);

}  // namespace screenproof
