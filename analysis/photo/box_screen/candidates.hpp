#pragma once

// The quadrilaterals that a photo's long edges enclose. Each may be the lit part of the screen.

#include <array>
#include <vector>

#include "analysis/photo/box_screen/straight_edges.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {

// Sides are numbered clockwise from the top, so the top and the bottom are even.
constexpr int top_side = 0;
constexpr int right_side = 1;
constexpr int bottom_side = 2;
constexpr int left_side = 3;

inline bool is_level(int side) { return side % 2 == 0; }
inline int opposite_side(int side) { return (side + 2) % 4; }

// Of a width and a height, the one that is measured at right angles to a side.
template <typename Size>
Size across_side(int side, Size width, Size height) {
  if (is_level(side)) return height;
  return width;
}

inline double size_across_px(const ScreenView& view, int side) {
  const Point extent = view.extent_px();
  return across_side(side, extent.x, extent.y);
}

// For the top, right, bottom and left side: 1 where it is darker outside, and -1 where it is brighter. A side
// with 0 is black, and is not fitted.
using SideSigns = std::array<int, 4>;

struct Candidate {
  ScreenView view;  // Good to a pixel or two of the overview.
  SideSigns signs{1, 1, 1, 1};
  double doubt = 0;         // How much further off its sides may be, in screen widths.
  bool is_derived = false;  // From another candidate, to mend a fault of that one.
  bool trims_rim = false;   // Its sides are a thin bezel's outer edge, and the screen is measured inward from them.
};

// Those with the most edge along their sides come first.
std::vector<Candidate> find_candidates(const Overview& overview, PixelSize photo, EdgeKind kind = EdgeKind::any);

// The point that lies this part of the way along a side, going clockwise, and `outside` screen sizes beyond it.
Point on_side(int side, double along, double outside = 0);

// The view of a part of the screen, which may reach beyond it.
ScreenView view_of_part(const ScreenView& view, const ScreenRect& part);

// The largest distance between like corners, in screen widths.
double corner_distance(const ScreenView& a, const ScreenView& b);
double area_px(const Corners& corners);
bool encloses(const Corners& corners, Point point);

}  // namespace screenproof
