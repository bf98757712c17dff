#include "analysis/photo/screen/examination.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/photo/black_lines.hpp"

namespace screenproof {
namespace {

// Dust, a pointer, and the outline of a reflection stay below this part of the screen.
constexpr double most_stray_part = 0.15;

std::optional<ScreenFault> column_fault(const LitArea& area, int columns, bool boxes_are_even) {
  const AxisSteps& steps = area.interior.columns;
  if (steps.has_seam(columns) || !steps.crossings_fit(columns)) return ScreenFault::divided;
  if (boxes_are_even && steps.stray_part(columns) > most_stray_part) return ScreenFault::not_flat;
  return std::nullopt;
}

bool fits_rows(const LitArea& area, int rows) {
  return !area.interior.rows.has_seam(rows) && area.interior.rows.crossings_fit(rows);
}

}  // namespace

std::string_view advice_for(ScreenFault fault) {
  switch (fault) {
    case ScreenFault::cut_off:
      return "the screen is cut off by the edge of the frame, or cannot be told from a bright room. Move back or zoom "
             "out until there is a dark border all round, and retake it";
    case ScreenFault::too_small:
      return "no screen can be found: the lit area is too small. Move closer or zoom in, and retake it";
    case ScreenFault::off_centre:
      return "no whole screen can be found in the middle of the frame. Aim at the middle of the screen, and retake it";
    case ScreenFault::shape:
      return "no screen can be found: the lit area has a shape that no screen has. Show the pattern on the whole "
             "screen, face it squarely, and retake it";
    case ScreenFault::colours:
      return "no screen can be found: the lit area has several colours, and the pattern has one. Photograph the "
             "screen while it shows the pattern";
    case ScreenFault::not_white:
      return "no screen can be found: the lit area is strongly coloured, and the pattern is white. Turn colour "
             "filters off, set the white balance to 6500 K, and retake it";
    case ScreenFault::not_flat:
      return "no screen can be found: the lit area is full of detail, and the pattern's zones are flat. Show only the "
             "pattern, defocus until there is no moiré, and retake it";
    case ScreenFault::divided:
      return "no screen can be found: an edge that is no part of the pattern crosses the lit area. Show the pattern on "
             "the whole screen, darken the room, and retake it";
    case ScreenFault::goes_on:
      return "the screen's outline cannot be found, because something like the pattern goes on beyond it. Keep the "
             "whole screen in the frame, turn other screens off, and retake it";
    case ScreenFault::no_edge:
      break;
  }
  return "no screen can be found with an edge along all four sides. Aim at the middle of the lit screen so that it "
         "fills most of the frame, darken the room, and retake it; or give --corners";
}

LitArea lit_area(const Plane& codes, const Overview& overview, const ScreenView& view, double blur_px,
                 const ScreenHints& hints) {
  constexpr int least_unexpected_rows = 3;  // One dark band is more often a bezel above a glossy desk.
  LitArea area{view, blur_px};
  const std::optional<LinedRows> lined = find_lined_rows(codes, view);
  if (lined && (lined->rows >= least_unexpected_rows || lined->rows == hints.grid.rows)) {
    area.view = lined->view;
    area.lined_rows = lined->rows;
  } else if (hints.grid.rows == 1 && hints.pattern == ScreenPattern::rows_with_gaps) {
    area.view = single_row_view(codes, view);
    area.lined_rows = 1;
  }
  area.interior = Interior::of(overview, area.view, blur_px, area.lined_rows.has_value());
  area.shape = ScreenShape::of(area.view);
  return area;
}

std::optional<ScreenFault> side_fault(const FittedSides& sides, const LitArea& area) {
  constexpr double least_lit_edge = 0.1;  // One box, where the rest of its row is black.
  constexpr double most_bare = 0.15;      // A cable or a camera in front of the edge.
  // The lens blurs all four sides alike. A softer one is the glow of a lamp, or a shadow.
  const auto [sharpest_px, softest_px] = std::minmax_element(sides.side_blur_px.begin(), sides.side_blur_px.end());
  if (*softest_px > 3 * *sharpest_px + 3) return ScreenFault::no_edge;
  for (const std::vector<Station>& stations : sides.stations) {
    const SideSupport support = side_support(stations, area.interior.lit_code);
    if (support.lit_edge < least_lit_edge || support.bare > most_bare) return ScreenFault::no_edge;
    if (support.contrast < clear_contrast && !area.shape.usual_name()) return ScreenFault::no_edge;
  }
  return std::nullopt;
}

std::optional<ScreenFault> colour_fault(const ScreenColour& colour) {
  constexpr double most_spread = 0.45;  // A laptop's panel, seen from close by, reaches 0.25.
  // Tungsten white balance, and a RAW file with none, stay within these.
  constexpr double most_warmth = 2.2;
  constexpr double most_tint = 0.85;
  if (colour.spread > most_spread) return ScreenFault::colours;
  if (std::abs(colour.warmth) > most_warmth || std::abs(colour.tint) > most_tint) return ScreenFault::not_white;
  return std::nullopt;
}

std::optional<Candidate> within_rim(const Plane& codes, const Candidate& outer, const LitArea& area, BoxGrid grid) {
  constexpr double widest_rim = 0.09;
  constexpr double widest_border = 0.04;
  constexpr double least_step = 0.04;  // Of the lit code.
  Candidate inner = outer;
  std::array<double, 4> rims{};
  for (int side = 0; side < 4; ++side) {
    // Black lines place the top and the bottom themselves.
    if (side % 2 == 0 && area.lined_rows) continue;
    const double reach = std::min(widest_rim, 0.7 / (side % 2 == 0 ? grid.rows : grid.columns));
    StepSearch search{side, -reach, least_step * area.interior.lit_code, area.lined_rows ? 0.5 : 0.65};
    std::optional<ParallelStep> step = nearest_parallel_step(codes, outer.view, area.blur_px, search);
    if (!step) continue;
    if (step->codes < 0) {
      // A light bezel has a black border, or a black line, within it.
      search.from = step->distance;
      search.reach = -step->distance - widest_border;
      const std::optional<ParallelStep> next = nearest_parallel_step(codes, outer.view, area.blur_px, search);
      if (next && next->codes > 0) step = next;
    }
    rims[side] = step->distance;
    inner.signs[side] = step->codes > 0 ? 1 : -1;
  }
  if (rims == std::array<double, 4>{}) return std::nullopt;
  inner.view = view_of_part(outer.view, {rims[3], rims[0], 1 - rims[1], 1 - rims[2]});
  return inner;
}

PatternFit pattern_fit(const LitArea& area, BoxGrid grid, ScreenPattern pattern) {
  // Of other rates' grids: up to 144 frames a second without black lines, and up to 1000 with them.
  constexpr int most_plain_zones = 12;
  constexpr int most_lined_columns = 40;
  constexpr int fewest_zones = 4;
  const bool expects_lines = pattern == ScreenPattern::rows_with_gaps;
  // The random test's boxes are of any width.
  const bool boxes_are_even = !(area.lined_rows && expects_lines);
  PatternFit fit{column_fault(area, grid.columns, boxes_are_even)};
  const int most_columns = area.lined_rows ? most_lined_columns : most_plain_zones;
  for (int columns = fewest_zones; fit.fault && columns <= most_columns; ++columns) {
    if (!column_fault(area, columns, boxes_are_even)) fit = {.needs_other_grid = true};
  }
  if (fit.fault) return fit;
  if (area.lined_rows) return {.needs_other_grid = fit.needs_other_grid || area.lined_rows != grid.rows};
  if (fits_rows(area, grid.rows)) return {.needs_other_grid = fit.needs_other_grid || expects_lines};
  for (int rows = fewest_zones; rows <= most_plain_zones; ++rows) {
    if (fits_rows(area, rows)) return {.needs_other_grid = true};
  }
  return {ScreenFault::divided};
}

bool is_whole_in(const ScreenView& view, PixelSize image) {
  const Corners corners = view.corners();
  return std::all_of(corners.begin(), corners.end(), [&](Point corner) {
    return corner.x > -0.5 && corner.y > -0.5 && corner.x < image.width - 0.5 && corner.y < image.height - 0.5;
  });
}

}  // namespace screenproof
