#include "analysis/photo/jitter/difference_grid.hpp"

#include <algorithm>
#include <opencv2/imgproc.hpp>

#include "analysis/photo/opencv.hpp"
#include "analysis/standards/jitter_limits.hpp"

namespace screenproof {
namespace {

// Every grid's borders fall between these blocks.
constexpr PixelSize block_counts{120, 60};

// The sum of squares, in code values, that the zones' means leave unexplained.
double unexplained_by(BoxGrid grid, const Plane& blocks, const Canvas& canvas) {
  struct Sums {
    double count = 0;
    double values = 0;
    double squares = 0;
  };
  std::vector<Sums> zones(grid.count());
  for (int y = 0; y < blocks.height(); ++y) {
    for (int x = 0; x < blocks.width(); ++x) {
      if (canvas.is_covered(x * canvas_size.width / blocks.width() + 2, y * canvas_size.height / blocks.height() + 3))
        continue;
      Sums& zone = zones[y * grid.rows / blocks.height() * grid.columns + x * grid.columns / blocks.width()];
      const double value = blocks(x, y);
      zone = {zone.count + 1, zone.values + value, zone.squares + value * value};
    }
  }
  double total = 0;
  for (const Sums& zone : zones) total += zone.squares - zone.values * zone.values / std::max(1.0, zone.count);
  return total;
}

}  // namespace

std::optional<BoxGrid> grid_of_difference(const Canvas& a, const Canvas& b, BoxGrid given) {
  constexpr double least_gain = 250;  // About one zone, by one code value.
  constexpr double most_left = 0.55;
  Plane blocks(block_counts);
  const cv::Mat result = as_matrix(blocks);
  cv::resize(as_matrix(b.codes) - as_matrix(a.codes), result, result.size(), 0, 0, cv::INTER_AREA);
  const double on_given = unexplained_by(given, blocks, a);
  double to_beat = std::min(most_left * on_given, on_given - least_gain);
  std::optional<BoxGrid> best;
  for (const VideoRate& rate : video_rates) {
    const double left = rate.fractional ? on_given : unexplained_by(rate.grid(), blocks, a);
    if (left >= to_beat) continue;
    // A finer grid that holds this one explains a little more of the noise.
    to_beat = 0.9 * left;
    best = rate.grid();
  }
  return best;
}

}  // namespace screenproof
