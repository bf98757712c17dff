#include "analysis/io/photo/sensor_patches.hpp"

#include <algorithm>

namespace screenproof {
namespace {

constexpr int patch_side_px = 12;  // Whole repeats of both Bayer and X-Trans.

struct PatchArea {
  int left = 0;  // Negative in the margins.
  int top = 0;
  PixelSize size;
};

int tile_phase(int position, int period) { return (position % period + period) % period; }

const std::uint16_t* first_count(const SensorData& sensor, const PatchArea& area, int row) {
  return sensor.counts + (area.top + row) * sensor.row_stride + std::ptrdiff_t{area.left} * sensor.samples_per_pixel;
}

void find_constant_lines(const SensorData& sensor, const PatchArea& area, SensorPatch& patch) {
  const auto is_constant = [](const std::uint16_t* first, std::ptrdiff_t step, int length) {
    int same = 1;
    while (same < length && first[same * step] == *first) ++same;
    return same == length;
  };
  const int step = sensor.samples_per_pixel;
  int rows = 0;
  int columns = 0;
  for (int y = 0; y < area.size.height; ++y) {
    if (is_constant(first_count(sensor, area, y), step, area.size.width)) ++rows;
  }
  for (std::ptrdiff_t x = 0; x < area.size.width; ++x) {
    if (is_constant(first_count(sensor, area, 0) + x * step, sensor.row_stride, area.size.height)) ++columns;
  }
  patch.is_constant = rows == area.size.height && columns == area.size.width;
  patch.has_constant_line = rows + columns > 0;
}

// The noise comes from second differences between samples `reach` apart, which must lie in the data.
SensorPatch measure_patch(const SensorData& sensor, const PatchArea& area, std::ptrdiff_t reach) {
  constexpr double second_difference_gain = 6;  // 1 + 4 + 1
  struct Sums {
    std::int64_t level = 0;
    std::int64_t squares = 0;
    int samples = 0;
  };
  std::array<Sums, SensorData::no_channel + 1> sums{};
  const int period = sensor.tile.width();
  const int first_site = tile_phase(area.left * sensor.samples_per_pixel, period);
  for (int y = 0; y < area.size.height; ++y) {
    const std::uint16_t* counts = first_count(sensor, area, y);
    const SensorData::Site* sites = sensor.tile.row(tile_phase(area.top + y, sensor.tile.height()));
    for (int x = 0, site = first_site; x < area.size.width * sensor.samples_per_pixel; ++x) {
      const std::int64_t difference = counts[x] - 2 * counts[x + reach] + counts[x + 2 * reach];
      Sums& sum = sums[sites[site].channel];
      sum.level += counts[x] - sites[site].black;
      sum.squares += difference * difference;
      ++sum.samples;
      if (++site == period) site = 0;
    }
  }
  SensorPatch patch;
  for (int channel = 0; channel < 3; ++channel) {
    Sums sum = sums[channel];
    if (sum.samples == 0) sum = sums[SensorData::every_channel];
    const double samples = std::max(1, sum.samples);
    patch.level[channel] = static_cast<double>(sum.level) / samples;
    patch.variance[channel] = static_cast<double>(sum.squares) / samples / second_difference_gain;
  }
  find_constant_lines(sensor, area, patch);
  return patch;
}

}  // namespace

Image<SensorPatch> sample_picture(const SensorData& sensor) {
  constexpr int most_along_a_side = 48;
  const int reach = sensor.tile.width();
  const int usable_width = sensor.size.width - 2 * reach / sensor.samples_per_pixel;
  const PixelSize grid{std::clamp(usable_width / patch_side_px, 0, most_along_a_side),
                       std::min(sensor.size.height / patch_side_px, most_along_a_side)};
  Image<SensorPatch> patches(grid);
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const PatchArea area{(2 * x + 1) * usable_width / (2 * grid.width) - patch_side_px / 2,
                           (2 * y + 1) * sensor.size.height / (2 * grid.height) - patch_side_px / 2,
                           {patch_side_px, patch_side_px}};
      patches(x, y) = measure_patch(sensor, area, reach);
    }
  }
  return patches;
}

std::array<std::vector<SensorPatch>, 2> sample_margins(const SensorData& sensor) {
  constexpr int patches_a_margin = 16;
  constexpr int least_margin_px = 8;
  constexpr int most_thickness_px = 16;
  // Light leaks under the mask's edge, and the outermost lines may hold anything: so the middle half is used.
  const auto thickness = [&](int margin) { return std::min(margin / 2, most_thickness_px); };
  const auto start = [&](int margin) { return -(margin + thickness(margin)) / 2; };
  const int height = sensor.size.height / patches_a_margin;
  const int width = sensor.size.width / patches_a_margin;
  std::array<std::vector<SensorPatch>, 2> margins;
  for (int i = 0; i < patches_a_margin; ++i) {
    if (sensor.left_margin >= least_margin_px && height >= patch_side_px) {
      const PatchArea area{start(sensor.left_margin), i * height, {thickness(sensor.left_margin), height}};
      margins[0].push_back(measure_patch(sensor, area, 0));
    }
    if (sensor.top_margin >= least_margin_px && width >= patch_side_px) {
      const PatchArea area{i * width, start(sensor.top_margin), {width, thickness(sensor.top_margin)}};
      margins[1].push_back(measure_patch(sensor, area, 0));
    }
  }
  return margins;
}

}  // namespace screenproof
