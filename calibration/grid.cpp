#include "calibration/grid.hpp"

#include <cmath>
#include <numeric>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// Where a pixel lies between two cells. `part` leaves the range 0 to 1 beyond the outer cells' centres.
struct Between {
  int first = 0;
  int second = 0;
  float part = 0;
};

std::vector<Between> positions_along(int cells, int pixels) {
  std::vector<Between> positions;
  for (int pixel = 0; pixel < pixels; ++pixel) {
    const double at = (pixel + 0.5) * cells / pixels - 0.5;
    const int first = std::clamp(static_cast<int>(at), 0, std::max(cells - 2, 0));
    positions.push_back({first, std::min(first + 1, cells - 1), static_cast<float>(at - first)});
  }
  return positions;
}

int boundary(int cell, int cells, int pixels) { return (cell * pixels + cells / 2) / cells; }

}  // namespace

PixelSize grid_size(PixelSize image, int cells) {
  const int longer = std::max(image.width, image.height);
  const auto along = [&](int pixels) { return std::clamp((cells * pixels + longer / 2) / longer, 1, pixels); };
  return {along(image.width), along(image.height)};
}

Plane cell_means(const Plane& plane, PixelSize grid) {
  Plane means(grid);
  for (int row = 0; row < grid.height; ++row) {
    const int top = boundary(row, grid.height, plane.height());
    const int height = boundary(row + 1, grid.height, plane.height()) - top;
    for (int column = 0; column < grid.width; ++column) {
      const int left = boundary(column, grid.width, plane.width());
      const int width = boundary(column + 1, grid.width, plane.width()) - left;
      means(column, row) = static_cast<float>(mean_over(plane, {left, top, width, height}));
    }
  }
  return means;
}

Plane expanded(const Plane& grid, PixelSize size) {
  const std::vector<Between> across = positions_along(grid.width(), size.width);
  const std::vector<Between> down = positions_along(grid.height(), size.height);
  const auto blend = [](float first, float second, float part) { return first + (second - first) * part; };
  Plane plane(size);
  std::vector<float> cells(grid.width());
  for (int y = 0; y < size.height; ++y) {
    for (int i = 0; i < grid.width(); ++i)
      cells[i] = blend(grid(i, down[y].first), grid(i, down[y].second), down[y].part);
    float* row = plane.row(y);
    for (int x = 0; x < size.width; ++x)
      row[x] = blend(cells[across[x].first], cells[across[x].second], across[x].part);
  }
  return plane;
}

PixelRect spot_around(Point centre, PixelSize image, double reach) {
  const double reach_px = reach * std::min(image.width, image.height);
  const auto pixel = [](double at, int side) { return static_cast<int>(std::lround(std::clamp(at, 0.0, side - 1.0))); };
  const int left = pixel(centre.x - reach_px, image.width);
  const int top = pixel(centre.y - reach_px, image.height);
  return {left, top, pixel(centre.x + reach_px, image.width) - left + 1,
          pixel(centre.y + reach_px, image.height) - top + 1};
}

Point middle_of(PixelSize image) { return {(image.width - 1) / 2.0, (image.height - 1) / 2.0}; }

double mean_over(const Plane& plane, PixelRect area) {
  double sum = 0;
  for (int y = area.y; y < area.y + area.height; ++y) {
    sum = std::accumulate(plane.row(y) + area.x, plane.row(y) + area.x + area.width, sum);
  }
  return sum / area.width / area.height;
}

bool any_marked(const Mask& mask, PixelRect area) {
  for (int y = area.y; y < area.y + area.height; ++y) {
    const std::uint8_t* row = mask.row(y) + area.x;
    if (std::any_of(row, row + area.width, [](std::uint8_t mark) { return mark != 0; })) return true;
  }
  return false;
}

Spread spread_of(const Plane& plane) {
  constexpr std::size_t sample_size = 20'000;
  const std::span<const float> pixels = plane.pixels();
  std::vector<double> sampled;
  for (std::size_t i = 0; i < pixels.size(); i += (pixels.size() / sample_size) | 1U) sampled.push_back(pixels[i]);
  return {median(sampled), robust_deviation(sampled)};
}

}  // namespace screenproof
