#include "analysis/photo/jitter/visible_grid.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/jitter/fixed_steps.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

struct EdgeRules {
  double least_step = 0;          // In log light.
  double largest_fixed_step = 0;  // So much of a step along a whole line may be the panel's.
  bool fits_slope = true;
  int least_lines = 0;  // Off the given grid, to contradict it; on it, to show boxes.
};

// 1% is 0.4 ms at 24 fps. The window of a reflection has two upright edges, which can fall on any grid by chance.
constexpr EdgeRules one_photo_rules{0.01, largest_driver_step, true, 3};
// Only timing is left in a difference, and one box has two edges or more.
constexpr EdgeRules difference_rules{0.004, 0, false, 2};

struct EdgeLine {
  LineDirection direction = LineDirection::upright;
  int at_px = 0;
};

// The coarsest first, and then the same as a camera on its side sees them.
std::vector<BoxGrid> possible_grids() {
  std::vector<BoxGrid> grids;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    for (const BoxGrid grid : {rate.grid(), BoxGrid{rate.grid().rows, rate.grid().columns}}) {
      if (std::find(grids.begin(), grids.end(), grid) == grids.end()) grids.push_back(grid);
    }
  }
  // So that an upright grid wins a tie.
  std::stable_partition(grids.begin(), grids.end(), [](BoxGrid grid) { return grid.columns >= grid.rows; });
  return grids;
}

bool lies_on(BoxGrid grid, EdgeLine line) {
  if (line.direction == LineDirection::upright) return line.at_px % (canvas_size.width / grid.columns) == 0;
  return line.at_px % (canvas_size.height / grid.rows) == 0;
}

// The largest step that holds along the side of the smallest box.
double edge_strength(const std::vector<float>& steps, const EdgeRules& rules) {
  constexpr int box_bands = 8;
  const int count = static_cast<int>(steps.size());
  double fixed = typical_of(steps, {0, count}).value_or(0);
  if (std::abs(fixed) >= rules.largest_fixed_step) fixed = 0;
  double strongest = 0;
  for (int first = 0; first + box_bands <= count; first += 2) {
    strongest = std::max(strongest, std::abs(typical_of(steps, {first, first + box_bands}).value_or(fixed) - fixed));
  }
  return strongest;
}

void add_edge_lines(const BandProfiles& profiles, const ZoneLayout& layout, LineDirection direction,
                    const EdgeRules& rules, std::vector<EdgeLine>& edges) {
  constexpr double times_the_background = 3;
  // Beside a strong edge, ringing and misplacement leave this part of it.
  constexpr double part_of_strongest = 0.2;
  // Of an edge on the line, blur leaves well over this within a few pixels of it.
  constexpr double least_sharp_part = 0.35;
  const LineGrid given = LineGrid::of(layout, direction);
  const StepWindow window{std::clamp(static_cast<int>(std::ceil(2 * given.blur_px)), 2, 6), 8, rules.fits_slope};
  const auto strength_at = [&](int line_px) {
    return edge_strength(profiles.steps_across(direction, line_px, window), rules);
  };
  std::set<int> places;
  for (const BoxGrid grid : possible_grids()) {
    const LineGrid lines = LineGrid::of({.grid = grid}, direction);
    for (int border = 1; border < lines.zones_across; ++border) places.insert(border * lines.zone_px);
  }
  // A seam or a step on a true border disturbs a line close beside it.
  std::erase_if(places, [&](int line_px) {
    const int apart_px = given.distance_to_border_px(line_px);
    return apart_px > 0 && apart_px < window.reach_px() + window.gap_px;
  });
  std::vector<double> strengths;
  for (const int line_px : places) strengths.push_back(strength_at(line_px));
  const double threshold = std::max(
      {rules.least_step, times_the_background * quantile(strengths, 0.25), part_of_strongest * quantile(strengths, 1)});
  auto strength = strengths.begin();
  for (const int line_px : places) {
    const double whole = *strength++;
    if (whole <= threshold) continue;
    // An edge that is only near the line is stronger a little to one side.
    const auto sharp_at = [&](int at_px) {
      return edge_strength(profiles.steps_across(direction, at_px, {0, window.gap_px, false}), rules);
    };
    const int aside_px = window.gap_px + 1;
    const double nearby = std::max(sharp_at(line_px - aside_px), sharp_at(line_px + aside_px));
    if (sharp_at(line_px) > std::max(nearby, least_sharp_part * whole)) {
      edges.push_back({direction, line_px});
    }
  }
}

VisibleGrid visible_grid(const BandProfiles& profiles, const ZoneLayout& layout, const EdgeRules& rules,
                         bool is_shaded) {
  std::vector<EdgeLine> edges;
  add_edge_lines(profiles, layout, LineDirection::upright, rules, edges);
  // Black lines count the rows better, and hide the edges between them.
  if (!layout.has_black_lines && !is_shaded) add_edge_lines(profiles, layout, LineDirection::level, rules, edges);
  const auto edges_off = [&](BoxGrid grid) {
    return std::count_if(edges.begin(), edges.end(), [&](EdgeLine line) { return !lies_on(grid, line); });
  };
  std::vector<BoxGrid> holding_all;
  for (const BoxGrid grid : possible_grids()) {
    const bool has_the_rows = !layout.has_black_lines || grid.rows == layout.grid.rows;
    // One edge in five may be a reflection's, or noise.
    if (has_the_rows && 5 * edges_off(grid) <= std::ssize(edges)) holding_all.push_back(grid);
  }
  std::stable_sort(holding_all.begin(), holding_all.end(), [&](BoxGrid a, BoxGrid b) {
    return std::pair(edges_off(a), a.count()) < std::pair(edges_off(b), b.count());
  });
  VisibleGrid visible;
  if (!holding_all.empty() && edges_off(layout.grid) >= edges_off(holding_all.front()) + rules.least_lines) {
    visible.other = holding_all.front();
  }
  visible.shows_boxes = std::ssize(edges) - edges_off(layout.grid) >= rules.least_lines && !visible.other;
  std::erase_if(holding_all, [](BoxGrid grid) { return grid.rows > grid.columns; });
  visible.is_unique = visible.shows_boxes && holding_all.size() == 1 && holding_all[0] == layout.grid;
  return visible;
}

}  // namespace

VisibleGrid grid_in_photo(const BandProfiles& photo, const ZoneLayout& layout, bool is_shaded) {
  return visible_grid(photo, layout, one_photo_rules, is_shaded);
}

VisibleGrid grid_in_difference(const BandProfiles& a, const BandProfiles& b, const ZoneLayout& layout, bool is_shaded) {
  return visible_grid(BandProfiles::difference(b, a), layout, difference_rules, is_shaded);
}

}  // namespace screenproof
