#include "analysis/standards/adaptive_sync/box_grid.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace screenproof {

ScreenRect BoxGrid::zone(int index) const {
  const int row = index / columns;
  const int column = index % columns;
  return {1.0 * column / columns, 1.0 * row / rows, (column + 1.0) / columns, (row + 1.0) / rows};
}

BoxGrid box_grid(double rate_hz) {
  const int count = std::max(1, static_cast<int>(std::lround(rate_hz)));
  int divisor = static_cast<int>(std::sqrt(rate_hz)) + 1;
  while (count % divisor != 0) --divisor;
  const int rows = std::min(divisor, count / divisor);
  return {count / rows, rows};
}

BoxGrid random_box_grid(double min_rate_hz, double max_rate_hz) {
  return box_grid(2 / (1 / min_rate_hz + 1 / max_rate_hz));
}

std::vector<BoxFrame> fixed_rate_boxes(double rate_hz) {
  const BoxGrid grid = box_grid(rate_hz);
  std::vector<BoxFrame> boxes;
  for (int index = 0; index < grid.count(); ++index) boxes.push_back({grid.zone(index), Seconds(1 / rate_hz)});
  return boxes;
}

std::vector<BoxFrame> random_rate_boxes(double min_rate_hz, double max_rate_hz, unsigned seed) {
  const BoxGrid grid = random_box_grid(min_rate_hz, max_rate_hz);
  const double mean_duration_s = (1 / min_rate_hz + 1 / max_rate_hz) / 2;
  std::mt19937 coin(seed);
  std::vector<BoxFrame> boxes;
  for (int index = 0; index < grid.count(); ++index) {
    const double rate_hz = std::array{min_rate_hz, max_rate_hz}[coin() % 2];
    const int column = index % grid.columns;
    ScreenRect area = grid.zone(index);
    area.left = 0;
    if (column > 0) area.left = boxes.back().area.right;
    const double width = 1 / (rate_hz * mean_duration_s * grid.columns);
    area.right = std::min(1.0, area.left + width);
    if (column == grid.columns - 1) area.right = 1;
    boxes.push_back({area, Seconds(1 / rate_hz), rate_hz / max_rate_hz});
  }
  return boxes;
}

}  // namespace screenproof
