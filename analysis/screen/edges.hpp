#pragma once

// The second step of finding the screen: its edges to a fraction of a pixel, and their blur.

#include <vector>

#include "analysis/screen/view_fit.hpp"

namespace screenproof {

struct MeasuredEdges {
  static constexpr int stations_per_side = 40;
  std::vector<EdgePoint> points;  // Stations without a clear edge are left out.
  double blur_px = 0;             // The median Gaussian sigma.
};

// Looks `reach_px` to either side of where `view` puts the edges, for a fall from at least `least_light`.
MeasuredEdges measure_edges(const Plane& light, const ScreenView& view, double reach_px, double least_light);

}  // namespace screenproof
