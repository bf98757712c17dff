#pragma once

// Coarse grids of equal cells, which hold what varies slowly over the frame.

#include "analysis/core/image.hpp"

namespace screenproof {

// Cells that are about square, `cells` of them along the longer side.
PixelSize grid_size(PixelSize image, int cells);

Plane cell_means(const Plane& plane, PixelSize grid);

// Bilinear between the cells' centres, and continued in a straight line past the outer ones.
Plane expanded(const Plane& grid, PixelSize size);

// About what a spot meter sees.
constexpr double reference_spot_reach = 0.025;

// The pixels within this part of the image's shorter side from `centre`, each way.
PixelRect spot_around(Point centre, PixelSize image, double reach);
Point middle_of(PixelSize image);
double mean_over(const Plane& plane, PixelRect area);
bool any_marked(const Mask& mask, PixelRect area);

struct Spread {
  double median = 0;
  double deviation = 0;  // Robust.
};
// From a sample of the pixels.
Spread spread_of(const Plane& plane);

}  // namespace screenproof
