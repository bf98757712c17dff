#pragma once

// The geometry of the moving-box patterns, as VESA's own pattern program draws them: one box is lit in each frame,
// left to right and then top to bottom. Adaptive-Sync Display CTS r1.1 clauses 8.4 and 9.4.

#include <vector>

#include "analysis/core/geometry.hpp"
#include "analysis/core/units.hpp"

namespace screenproof {

struct BoxGrid {
  int columns = 1;
  int rows = 1;

  int count() const { return columns * rows; }
  // Zones count from 0, in paint order.
  ScreenRect zone(int index) const;
  bool operator==(const BoxGrid&) const = default;
};

// The grid of round(rate) boxes. It serves jitter as well as frame drop at a fixed rate.
BoxGrid box_grid(double rate_hz);
BoxGrid random_box_grid(double min_rate_hz, double max_rate_hz);

// Frame-drop patterns have a black line over every row boundary, reaching this part of a row's height each way.
constexpr double black_line_reach = 0.1;

struct BoxFrame {
  ScreenRect area;  // Before the black lines cover it. Its width is zero where it fell off the right edge.
  Seconds duration;
  double light = 1;  // Linear, as a part of white.
};

// One cycle at a fixed rate.
std::vector<BoxFrame> fixed_rate_boxes(double rate_hz);
// One cycle of the random test: a coin toss puts each frame at the lowest or the highest rate.
std::vector<BoxFrame> random_rate_boxes(double min_rate_hz, double max_rate_hz, unsigned seed);

}  // namespace screenproof
