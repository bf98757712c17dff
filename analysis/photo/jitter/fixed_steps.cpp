#include "analysis/photo/jitter/fixed_steps.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

struct WholeLineStep {
  double size = 0;
  bool is_uniform = false;
};

// Of the line before the column or row `border`.
WholeLineStep whole_line_step(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps,
                              BoxGrid grid, LineDirection direction, int border) {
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
  if (sizes.empty() || 2 * flattened > sizes.size()) return {};
  const double size = median(sizes);
  const double largest = is_level ? largest_driver_step / 2 : largest_driver_step;
  if (std::abs(size) > largest) return {};
  return {size, robust_deviation(sizes) < std::abs(size)};
}

void centre(std::vector<double>& offsets) {
  const double middle = mean(offsets);
  for (double& offset : offsets) offset -= middle;
}

}  // namespace

FixedSteps find_fixed_steps(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps,
                            BoxGrid grid) {
  FixedSteps fixed{std::vector<double>(grid.count()), std::vector<double>(grid.count())};
  const auto add = [&](int zone, WholeLineStep step) {
    fixed.possible[zone] += step.size;
    if (step.is_uniform) fixed.likely[zone] += step.size;
  };
  for (int border = 1; border < grid.columns; ++border) {
    const WholeLineStep step = whole_line_step(photos, steps, grid, LineDirection::upright, border);
    for (int zone = 0; zone < grid.count(); ++zone) {
      if (zone % grid.columns >= border) add(zone, step);
    }
  }
  // Only one: steps between many rows are frame times that swell and shrink.
  WholeLineStep across;
  int first_below = 0;
  for (int border = 1; border < grid.rows; ++border) {
    const WholeLineStep step = whole_line_step(photos, steps, grid, LineDirection::level, border);
    if (!step.is_uniform || std::abs(step.size) <= std::abs(across.size)) continue;
    across = step;
    first_below = border * grid.columns;
  }
  for (int zone = first_below; zone < grid.count(); ++zone) add(zone, across);
  centre(fixed.possible);
  centre(fixed.likely);
  return fixed;
}

FrameDurations without_offsets(FrameDurations durations, std::span<const double> offsets, Milliseconds nominal) {
  for (std::size_t zone = 0; zone < durations.size(); ++zone) {
    if (durations[zone]) durations[zone]->value *= std::exp(-offsets[zone]);
  }
  return scaled_to_nominal(std::move(durations), nominal);
}

}  // namespace screenproof
