#pragma once

#include <algorithm>
#include <ostream>

#include "analysis/standards/pattern/paint.hpp"

namespace screenproof {

inline std::ostream& operator<<(std::ostream& out, const CodeRgb& colour) {
  return out << '(' << colour.red << ", " << colour.green << ", " << colour.blue << ')';
}

// The green code of each pixel, which is the level of a gray pattern.
inline Image<int> painted_levels(const Pattern& pattern, std::size_t frame = 0) {
  return paint_frame(pattern.frame(frame), pattern.size, [](CodeRgb colour) { return int{colour.green}; });
}

inline double part_at_level(const Image<int>& image, int level) {
  const std::span<const int> pixels = image.pixels();
  return static_cast<double>(std::count(pixels.begin(), pixels.end(), level)) / static_cast<double>(pixels.size());
}

}  // namespace screenproof
