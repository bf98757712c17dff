#include "analysis/standards/pattern/layout.hpp"

#include <algorithm>
#include <cmath>

namespace screenproof {

bool PatternLayout::is_lit(Point on_screen) const {
  return std::any_of(lit.begin(), lit.end(), [&](const ScreenRect& area) { return area.contains(on_screen); });
}

double PatternLayout::lit_fraction() const {
  double fraction = 0;
  for (const ScreenRect& area : lit) fraction += area.width() * area.height();
  return fraction;
}

std::vector<PixelRect> PatternLayout::lit_pixels(PixelSize size) const {
  // Ties go away from the middle, so that a pattern which is symmetric in fractions is symmetric in pixels.
  const auto boundary = [](double fraction, int pixels) {
    constexpr double tie_breaker_px = 1e-6;
    if (fraction < 0.5) return static_cast<int>(std::lround(fraction * pixels - tie_breaker_px));
    return static_cast<int>(std::lround(fraction * pixels + tie_breaker_px));
  };
  std::vector<PixelRect> areas;
  for (const ScreenRect& area : lit) {
    const int x = boundary(area.left, size.width);
    const int y = boundary(area.top, size.height);
    areas.push_back({x, y, boundary(area.right, size.width) - x, boundary(area.bottom, size.height) - y});
  }
  return areas;
}

PatternLayout window_layout(double side_fraction) {
  const double margin = (1 - side_fraction) / 2;
  const ScreenRect window{margin, margin, 1 - margin, 1 - margin};
  return {.lit = {window}, .spots = {{"center", window, true}}};
}

PatternLayout checker_layout(int columns, int rows, bool top_left_lit) {
  const auto part = [](int index, int count) { return static_cast<double>(index) / count; };
  PatternLayout layout;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column) {
      const ScreenRect cell{part(column, columns), part(row, rows), part(column + 1, columns), part(row + 1, rows)};
      const bool lit = ((row + column) % 2 == 0) == top_left_lit;
      if (lit) layout.lit.push_back(cell);
      layout.spots.push_back({std::to_string(row * columns + column + 1), cell, lit});
    }
  }
  return layout;
}

}  // namespace screenproof
