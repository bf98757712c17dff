#include "analysis/photo/jitter/fixed_steps.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// In log light. Halves of a panel share their source drivers, and so differ less than its columns.
constexpr double largest_step_between_halves = 0.03;
// In log light. A brighter reflection is plain to the eye, and is left out as something that covers the zones.
constexpr double largest_reflection_step = 0.12;

// Of the line before the column or row `border`. Zero unless it could be a fixed one.
double whole_line_step(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps, BoxGrid grid,
                       LineDirection direction, int border) {
  const bool is_level = direction == LineDirection::level;
  const auto lies_on_line = [&](const BorderStep& step) {
    if (is_level) return step.to_zone - step.from_zone == grid.columns && step.to_zone / grid.columns == border;
    return step.to_zone - step.from_zone == 1 && step.to_zone % grid.columns == border;
  };
  std::vector<double> sizes;
  std::size_t flattened = 0;
  for (const BorderStep& step : steps) {
    if (!lies_on_line(step)) continue;
    for (const FrameDurations& durations : photos) {
      const std::optional<FrameDuration>& from = durations[step.from_zone];
      const std::optional<FrameDuration>& to = durations[step.to_zone];
      if (!from || !to || from->value.count() <= 0 || to->value.count() <= 0) continue;
      sizes.push_back(std::log(to->value / from->value));
      if (step.is_flattened) ++flattened;
    }
  }
  if (sizes.empty() || 2 * flattened > sizes.size()) return 0;
  const double size = median(sizes);
  if (std::abs(size) > largest_driver_step || (is_level && std::abs(size) > largest_step_between_halves)) return 0;
  // It must show along the whole line, except beside the shutter's box in each photo.
  constexpr double least_part_of_it = 0.3;
  const auto exceptions =
      std::count_if(sizes.begin(), sizes.end(), [&](double one) { return !(one / size > least_part_of_it); });
  if (exceptions > std::max<std::ptrdiff_t>(2, std::ssize(sizes) / 4)) return 0;
  return size;
}

std::vector<double> whole_line_offsets(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps,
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
  return offsets;
}

// For each zone, the log light that both photos have beyond `offsets`: the smaller of the two, which leaves out the
// shutter's box. It is zero for the median zone, and for a hidden one.
std::vector<double> shared_excess(const std::array<FrameDurations, 2>& photos, std::span<const double> offsets) {
  std::array<std::vector<std::optional<double>>, 2> logs;
  std::vector<double> excess(offsets.size());
  for (std::size_t photo = 0; photo < 2; ++photo) {
    for (std::size_t zone = 0; zone < offsets.size(); ++zone) {
      const std::optional<FrameDuration>& duration = photos[photo][zone];
      logs[photo].emplace_back();
      if (duration && duration->value.count() > 0)
        logs[photo][zone] = std::log(duration->value.count()) - offsets[zone];
    }
  }
  const double usual = median(known_values(logs[0]));
  for (std::size_t zone = 0; zone < offsets.size(); ++zone) {
    if (!logs[0][zone] || !logs[1][zone]) continue;
    excess[zone] = std::min(*logs[0][zone] - usual, *logs[1][zone] - usual,
                            [](double a, double b) { return std::abs(a) < std::abs(b); });
  }
  return excess;
}

bool holds(const PixelRect& block, int zone, BoxGrid grid) {
  const int column = zone % grid.columns - block.x;
  const int row = zone / grid.columns - block.y;
  return column >= 0 && column < block.width && row >= 0 && row < block.height;
}

// Of two rows or more: a run within one row is frames in a row, which is what timing does. Whole columns have their own
// limit.
std::vector<PixelRect> blocks_of_zones(BoxGrid grid) {
  std::vector<PixelRect> blocks;
  for (int corner = 0; corner < grid.count(); ++corner) {
    const int left = corner % grid.columns;
    const int top = corner / grid.columns;
    for (int height = 2; top + height <= grid.rows && height < grid.rows; ++height) {
      for (int width = 1; left + width <= grid.columns && width < grid.columns; ++width) {
        blocks.push_back({left, top, width, height});
      }
    }
  }
  return blocks;
}

// Adds the block of zones that explains most of what `offsets` leave, if there is one. It can be darker, where the
// reflection lies around it.
void add_mirrored_block(const std::array<FrameDurations, 2>& photos, BoxGrid grid, std::vector<double>& offsets) {
  constexpr double least_explained_part = 0.6;
  const std::vector<double> excess = shared_excess(photos, offsets);
  const double total = std::accumulate(excess.begin(), excess.end(), 0.0);
  const double squares = std::inner_product(excess.begin(), excess.end(), excess.begin(), 0.0);
  double most_explained = least_explained_part * (squares - total * total / grid.count());
  PixelRect best;
  double best_step = 0;
  for (const PixelRect& block : blocks_of_zones(grid)) {
    double inside = 0;
    for (int row = block.y; row < block.y + block.height; ++row) {
      const auto first = excess.begin() + std::ptrdiff_t{row} * grid.columns + block.x;
      inside += std::accumulate(first, first + block.width, 0.0);
    }
    const double zones = block.width * block.height;
    const double step = inside / zones - (total - inside) / (grid.count() - zones);
    const double explained = step * step * zones * (1 - zones / grid.count());
    if (std::abs(step) > largest_reflection_step || explained <= most_explained) continue;
    most_explained = explained;
    best = block;
    best_step = step;
  }
  for (int zone = 0; zone < grid.count(); ++zone) {
    if (holds(best, zone, grid)) offsets[zone] += best_step;
  }
}

double unexplained_by(const std::array<FrameDurations, 2>& photos, std::span<const double> offsets) {
  return root_mean_square(shared_excess(photos, offsets));
}

}  // namespace

std::vector<double> fixed_step_offsets(const std::array<FrameDurations, 2>& photos, std::span<const BorderStep> steps,
                                       BoxGrid grid) {
  std::vector<double> offsets = whole_line_offsets(photos, steps, grid);
  // A tall block can also pass for a step along a whole line.
  std::vector<double> block_alone(grid.count());
  add_mirrored_block(photos, grid, block_alone);
  add_mirrored_block(photos, grid, offsets);
  if (unexplained_by(photos, block_alone) < unexplained_by(photos, offsets)) offsets = block_alone;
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
