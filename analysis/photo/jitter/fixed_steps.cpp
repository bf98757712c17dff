#include "analysis/photo/jitter/fixed_steps.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// Of the line before the column or row `border`. Zero unless it could be a fixed one.
double whole_line_step(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps, BoxGrid grid,
                       LineDirection direction, int border) {
  const bool is_level = direction == LineDirection::level;
  std::vector<double> sizes;
  std::size_t flattened = 0;
  for (const BorderStep& step : steps) {
    const int own_border = is_level ? step.to_zone / grid.columns : step.to_zone % grid.columns;
    if (own_border != border || step.to_zone - step.from_zone != (is_level ? grid.columns : 1)) continue;
    for (const FrameDurations& durations : photos) {
      const std::optional<FrameDuration>& from = durations[step.from_zone];
      const std::optional<FrameDuration>& to = durations[step.to_zone];
      if (!from || !to || from->value.count() <= 0 || to->value.count() <= 0) continue;
      sizes.push_back(std::log(to->value / from->value));
      flattened += step.is_flattened ? 1 : 0;
    }
  }
  if (sizes.empty() || 2 * flattened > sizes.size()) return 0;
  const double size = median(sizes);
  const double largest = is_level ? largest_driver_step / 2 : largest_driver_step;
  if (std::abs(size) > largest) return 0;
  // It must show along the whole line, except beside the shutter's box in each photo.
  constexpr double least_part_of_it = 0.3;
  const auto exceptions =
      std::count_if(sizes.begin(), sizes.end(), [&](double one) { return !(one / size > least_part_of_it); });
  return exceptions <= std::max<std::ptrdiff_t>(2, std::ssize(sizes) / 4) ? size : 0;
}

}  // namespace

std::vector<double> fixed_step_offsets(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps,
                                       BoxGrid grid) {
  std::vector<double> offsets(grid.count());
  for (int border = 1; border < grid.columns; ++border) {
    const double step = whole_line_step(photos, steps, grid, LineDirection::upright, border);
    for (int zone = 0; zone < grid.count(); ++zone) {
      if (zone % grid.columns >= border) offsets[zone] += step;
    }
  }
  // Only one: steps between many rows are frame times that swell and shrink.
  double across = 0;
  int first_below = 0;
  for (int border = 1; border < grid.rows; ++border) {
    const double step = whole_line_step(photos, steps, grid, LineDirection::level, border);
    if (std::abs(step) <= std::abs(across)) continue;
    across = step;
    first_below = border * grid.columns;
  }
  for (int zone = first_below; zone < grid.count(); ++zone) offsets[zone] += across;
  const double middle = mean(offsets);
  for (double& offset : offsets) offset -= middle;
  return offsets;
}

FrameDurations without_offsets(FrameDurations durations, std::span<const double> offsets, Milliseconds nominal) {
  for (std::size_t zone = 0; zone < durations.size(); ++zone) {
    if (durations[zone]) durations[zone]->value *= std::exp(-offsets[zone]);
  }
  return scaled_to_nominal(std::move(durations), nominal);
}

}  // namespace screenproof
