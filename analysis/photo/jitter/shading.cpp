#include "analysis/photo/jitter/shading.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

struct StepAlongBorder {
  double size = 0;
  double range = 0;
  bool turns = false;
};

// By thirds, in which the ripple of fast PWM averages out as it does over the whole zone.
std::optional<StepAlongBorder> step_along(const std::vector<float>& steps, BandRange bands) {
  std::vector<double> thirds;
  for (int third = 0; third < 3; ++third) {
    const BandRange part{bands.first + (third * bands.count() + 1) / 3,
                         bands.first + ((third + 1) * bands.count() + 1) / 3};
    const std::optional<double> size = typical_of(steps, part);
    if (!size) return std::nullopt;
    thirds.push_back(*size);
  }
  const auto [lowest, highest] = std::minmax_element(thirds.begin(), thirds.end());
  // With the middle third beyond both ends, by more than noise on a ramp would put it.
  const double range = *highest - *lowest;
  return StepAlongBorder{mean(thirds), range, std::abs(thirds[2] - thirds[0]) < 0.7 * range};
}

std::vector<ShadedBorder> shaded_borders(const BandProfiles& photo, const ZoneLayout& layout, Milliseconds frame) {
  constexpr Milliseconds least_shading{0.12};
  constexpr double times_the_usual = 3.2;
  // A large step changes along its border by this part of itself, through stray light and the tone curve.
  constexpr double part_of_step = 0.12;
  const LineGrid lines = LineGrid::of(layout, LineDirection::upright);
  // With no slope, which changes little along one zone, and would treble the noise.
  const StepWindow window{std::min(static_cast<int>(std::ceil(lines.border_px)), lines.zone_px / 4), 4, false};
  std::vector<double> usual_ranges{0};
  for (int column = 0; column < lines.zones_across; ++column) {
    const std::vector<float> steps =
        photo.steps_across(LineDirection::upright, column * lines.zone_px + lines.zone_px / 2, window);
    for (const BandRange bands : lines.bands) {
      if (const auto step = step_along(steps, bands)) usual_ranges.push_back(step->range);
    }
  }
  const double threshold = std::max(least_shading / frame, times_the_usual * median(usual_ranges));
  std::vector<ShadedBorder> shaded;
  for (int border = 1; border < lines.zones_across; ++border) {
    const std::vector<float> steps = photo.steps_across(LineDirection::upright, border * lines.zone_px, window);
    for (int row = 0; row < lines.zones_along; ++row) {
      const std::optional<StepAlongBorder> step = step_along(steps, lines.bands[row]);
      if (!step || step->range < threshold + part_of_step * std::abs(step->size)) continue;
      shaded.push_back({row * layout.grid.columns + border - 1, step->range, step->turns});
    }
  }
  return shaded;
}

// Whether the jump at `line_px` is of the whole column of zones and of no more, as a reflection's edge is not.
bool spans_just_its_box(const std::vector<float>& steps, const LineGrid& lines, int column, double jump) {
  constexpr double tolerance = 0.4;
  constexpr int end_bands = 3;
  const auto has_jump = [&](BandRange bands) {
    return std::abs(typical_of(steps, bands).value_or(0) / jump - 1) < tolerance;
  };
  const auto start_of = [&](int zone) {
    return BandRange{lines.bands[zone].first, lines.bands[zone].first + end_bands};
  };
  const auto end_of = [&](int zone) { return BandRange{lines.bands[zone].end - end_bands, lines.bands[zone].end}; };
  if (column > 0 && has_jump(end_of(column - 1))) return false;
  if (column + 1 < lines.zones_along && has_jump(start_of(column + 1))) return false;
  return has_jump(start_of(column)) && has_jump(end_of(column));
}

// What one frame loses at a tear, the next gains, so the box beside it has the opposite jump on the same line.
bool has_opposite_jump_beside(const std::vector<float>& steps, const LineGrid& lines, int column, double jump) {
  constexpr double least_part = 0.5;
  return std::ranges::any_of(std::array{column - 1, column + 1}, [&](int other) {
    if (other < 0 || other >= lines.zones_along) return false;
    return typical_of(steps, lines.bands[other]).value_or(0) / jump < -least_part;
  });
}

std::vector<int> torn_zones(const BandProfiles& photo, const ZoneLayout& layout, Milliseconds frame) {
  // A tear is worth one refresh, which is 2 ms even at 500 Hz.
  constexpr Milliseconds least_jump{1.9};
  // Of a sharp edge's jump, this much lies within the blur. A pulse of the backlight takes longer to scan past.
  constexpr double least_sharp_part = 0.8;
  const LineGrid lines = LineGrid::of(layout, LineDirection::level);
  const StepWindow sharp{static_cast<int>(std::lround(1.5 * lines.blur_px)), 1, false};
  const StepWindow whole{sharp.gap_px + 2, 4, false};
  std::set<std::pair<int, bool>> edges;  // Each zone's rising and falling one.
  bool has_matching_edges = false;
  for (int y = 0; y < canvas_size.height; ++y) {
    if (lines.distance_to_border_px(y) < lines.border_px + whole.reach_px()) continue;
    const std::vector<float> steps = photo.steps_across(LineDirection::level, y, whole);
    for (int column = 0; column < lines.zones_along; ++column) {
      const BandRange bands = lines.bands[column];
      if (!(std::abs(steps[(bands.first + bands.end) / 2]) > least_jump / frame)) continue;
      const double jump = typical_of(steps, bands).value_or(0);
      if (std::abs(jump) < least_jump / frame || !spans_just_its_box(steps, lines, column, jump)) continue;
      const double at_once = typical_of(photo.steps_across(LineDirection::level, y, sharp), bands).value_or(0);
      // A band that is narrower than the window makes the two differ the other way.
      if (std::abs(at_once / jump - 1) >= 1 - least_sharp_part) continue;
      edges.emplace(y / lines.zone_px * lines.zones_along + column, jump > 0);
      has_matching_edges = has_matching_edges || has_opposite_jump_beside(steps, lines, column, jump);
    }
  }
  // A mirrored window's pane can be just one box wide.
  if (!has_matching_edges) return {};
  // A frame is torn where it starts and where it ends, and each tear falls in its own row of boxes only by chance. That
  // comes to two edges for each column. Short pulses of a backlight leave more.
  constexpr double most_edges_a_column = 2.3;
  if (static_cast<double>(edges.size()) > most_edges_a_column * layout.grid.columns) return {};
  std::set<int> torn;
  for (const auto& [zone, rises] : edges) torn.insert(zone);
  return {torn.begin(), torn.end()};
}

// Without those around the few zones in a row where the shutter opened and closed.
std::vector<ShadedBorder> beyond_the_shutter(std::vector<ShadedBorder> borders, BoxGrid grid) {
  constexpr int shutter_borders = 4;
  const auto is_within = [&](int first, const ShadedBorder& border) {
    return (border.zone - first + grid.count()) % grid.count() < shutter_borders;
  };
  int shutter = 0;
  double most_shading = 0;
  for (int first = 0; first < grid.count(); ++first) {
    double shading = 0;
    for (const ShadedBorder& border : borders) {
      if (is_within(first, border)) shading += border.range;
    }
    if (shading <= most_shading) continue;
    most_shading = shading;
    shutter = first;
  }
  std::erase_if(borders, [&](const ShadedBorder& border) { return is_within(shutter, border); });
  return borders;
}

}  // namespace

double ZoneShading::error_of(int zone, BoxGrid grid) const {
  const auto range_after = [&](int left_zone) {
    const auto found = std::find_if(borders.begin(), borders.end(),
                                    [&](const ShadedBorder& border) { return border.zone == left_zone; });
    if (found == borders.end()) return 0.0;
    return found->range;
  };
  const int column = zone % grid.columns;
  if (column == 0) return range_after(zone);
  if (column == grid.columns - 1) return range_after(zone - 1);
  // A shaded zone shows on both of its sides, unless its neighbour is shaded alike.
  return (range_after(zone - 1) + range_after(zone)) / 2;
}

ZoneShading measure_shading(const BandProfiles& photo, const ZoneLayout& layout, Milliseconds frame) {
  return {shaded_borders(photo, layout, frame), torn_zones(photo, layout, frame)};
}

Milliseconds backlight_error(std::span<const ZoneShading> photos, BoxGrid grid, Milliseconds frame) {
  // The two upright edges of a reflection can end along two lines, and shade their borders in both photos.
  constexpr std::size_t least_lines = 3;
  constexpr std::size_t least_borders = 5;
  // Where a zone is scanned in part of a pulse, its shading shows only a third of what the pulse is worth. Where the
  // shading turns within many zones, it shows all of it.
  constexpr double error_per_ramp = 3;
  constexpr double error_per_ripple = 0.9;
  constexpr double turning_in_ramps = 0.15;
  constexpr double turning_in_ripples = 0.45;
  // One pulse at 200 Hz. Slower backlights flicker plainly, and are not made.
  constexpr Milliseconds longest_pulse{5};
  std::set<int> lines;
  std::vector<double> ranges;
  double turning = 0;
  for (const ZoneShading& photo : photos) {
    for (const ShadedBorder& border : beyond_the_shutter(photo.borders, grid)) {
      lines.insert(border.zone % grid.columns);
      ranges.push_back(border.range);
      if (border.turns) ++turning;
    }
  }
  if (lines.size() < least_lines || ranges.size() < least_borders) return {};
  turning /= static_cast<double>(ranges.size());
  const double toward_ripple = (turning - turning_in_ramps) / (turning_in_ripples - turning_in_ramps);
  const double error_per_shading = std::lerp(error_per_ramp, error_per_ripple, std::clamp(toward_ripple, 0.0, 1.0));
  return std::min(longest_pulse, error_per_shading * quantile(ranges, 0.75) * frame);
}

double unexplained_shading(std::span<const ZoneShading> photos, BoxGrid grid) {
  // Noise shades one or two borders.
  constexpr std::size_t least_borders = 3;
  std::vector<double> ranges;
  for (const ZoneShading& photo : photos) {
    for (const ShadedBorder& border : beyond_the_shutter(photo.borders, grid)) ranges.push_back(border.range);
  }
  if (ranges.size() < least_borders) return 0;
  return median(ranges);
}

}  // namespace screenproof
