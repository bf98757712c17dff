#pragma once

#include <span>

#include "analysis/core/geometry.hpp"

namespace screenproof {

// The weight at `hz` of a curve that a standard gives as a table: straight between its rows, level below the first,
// and nothing above the last.
inline double weight_at(std::span<const Point> curve, double hz) {
  if (hz <= curve.front().x) return curve.front().y;
  for (std::size_t i = 1; i < curve.size(); ++i) {
    const Point step = curve[i] - curve[i - 1];
    if (hz <= curve[i].x) return curve[i - 1].y + step.y * (hz - curve[i - 1].x) / step.x;
  }
  return 0;
}

}  // namespace screenproof
