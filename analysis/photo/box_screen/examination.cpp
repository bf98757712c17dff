#include "analysis/photo/box_screen/examination.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/black_lines.hpp"

namespace screenproof {
namespace {

std::optional<ScreenFault> column_fault(const LitArea& area, int columns, double most_stray_part) {
  const AxisSteps& steps = area.interior.columns;
  if (steps.has_seam(columns) || !steps.crossings_fit(columns)) return ScreenFault::divided;
  if (steps.stray_part(columns) > most_stray_part) return ScreenFault::not_flat;
  return std::nullopt;
}

// With few rows, a box of the random test makes a step that is as long as a bezel's.
bool is_pattern_to_the_edge(const LitArea& area, int side, double width) {
  constexpr double as_bright_as_a_box = 0.95;
  constexpr double line_depth = 0.75;
  if (is_level(side) || !area.lined_rows) return false;
  double x = width / 2;
  if (side == right_side) x = 1 - x;
  const int rows = *area.lined_rows;
  const auto level = [&](double row) { return area.interior.level({x, row / rows, x, row / rows}); };
  if (rows == 1) return level(0.5) > as_bright_as_a_box;
  int lines = 0;
  for (int line = 1; line < rows; ++line) {
    if (level(line) < line_depth * std::max(level(line - 0.5), level(line + 0.5))) ++lines;
  }
  return 3 * lines > 2 * (rows - 1);
}

bool fits_rows(const LitArea& area, int rows) {
  return !area.interior.rows.has_seam(rows) && area.interior.rows.crossings_fit(rows);
}

}  // namespace

std::string advice_for(ScreenFault fault) {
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
      return "no screen can be found: an edge that is no part of the pattern crosses the lit area. Something is in "
             "front of the screen or on it, such as a cable, a hand, a taskbar or a reflection, or a light bezel is as "
             "bright as the screen. Clear it away or darken the room, and retake it";
    case ScreenFault::two_screens:
      return "two screens may be showing the pattern, and neither is in the middle of the frame. Aim at the one under "
             "test, or turn the other off, and retake it";
    case ScreenFault::in_a_window:
      return fmt::format(
          "the pattern seems to be in a window, with the desktop around it. Show it on the whole screen, and retake "
          "it; or give {} if the lit area is the whole screen",
          name_of(corners_setting));
    case ScreenFault::shaded_rows:
      return "no screen can be found: the lit rows are shaded like slats, and the pattern's rows are flat. Photograph "
             "the screen while it shows the pattern";
    case ScreenFault::goes_on:
      return "the screen's outline cannot be found, because something like the pattern goes on beyond it. Keep the "
             "whole screen in the frame, turn other screens off, and retake it";
    case ScreenFault::no_edge:
      break;
  }
  return fmt::format(
      "no screen can be found with an edge along all four sides. Aim at the middle of the lit screen so that it "
      "fills most of the frame, darken the room, and retake it; or give {}",
      name_of(corners_setting));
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
  area.interior = Interior::of(overview, area.view, blur_px, area.lined_rows);
  area.shape = ScreenShape::of(area.view);
  return area;
}

ScreenView lit_outline(const ScreenView& view, int rows) {
  return view_of_part(view, {0, black_line_reach / rows, 1, 1 - black_line_reach / rows});
}

std::optional<ScreenFault> side_fault(const FittedSides& sides, const LitArea& area, bool shape_is_usual) {
  constexpr double least_lit_edge = 0.1;        // One box, where the rest of its row is black.
  constexpr double most_bare = 0.15;            // A cable or a camera in front of the edge.
  constexpr double most_bare_at_a_line = 0.35;  // Black boxes that leak much look lit, but have no edge against it.
  // The lens blurs all four sides alike. A softer one is the glow of a lamp, or a shadow.
  const auto [sharpest_px, softest_px] = std::minmax_element(sides.side_blur_px.begin(), sides.side_blur_px.end());
  if (*softest_px > 3 * *sharpest_px + 3) return ScreenFault::no_edge;
  for (int side = 0; side < 4; ++side) {
    const SideSupport support = side_support(sides.stations[side], area.interior.lit_code);
    double bare_limit = most_bare;
    if (is_level(side) && area.lined_rows) bare_limit = most_bare_at_a_line;
    // Zone borders step both ways too, so only a usual shape is excused.
    if (shape_is_usual) bare_limit += support.excused;
    if (support.lit_edge < least_lit_edge || support.bare > bare_limit) return ScreenFault::no_edge;
    if (support.contrast < clear_contrast && !shape_is_usual) return ScreenFault::no_edge;
  }
  return std::nullopt;
}

bool is_closed(const FittedSides& sides, const LitArea& area) {
  constexpr double least_edge = 0.65;  // Text, black lines and round corners hide the rest.
  constexpr double most_bare = 0.1;
  return std::ranges::all_of(sides.stations, [&](const std::vector<Station>& stations) {
    const SideSupport support = side_support(stations, area.interior.lit_code);
    return support.lit_edge > least_edge && support.bare - support.excused < most_bare;
  });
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
  constexpr double widest_rim = 0.09;          // Of the screen: a laptop's chin.
  constexpr double widest_rim_in_zones = 0.7;  // Short of the first zone border.
  constexpr double widest_border = 0.04;       // Of the screen: the panel's own black border.
  constexpr double least_part = 0.65;          // Of the side. Text and black boxes hide the rest.
  constexpr double least_lined_part = 0.5;     // Black lines hide more.
  // Of the lit code. Where the shape already suggests a rim, one that is nearly as bright as the boxes counts.
  double least_step = 0.04;
  if (!area.shape.usual_name()) least_step = 0.012;
  Candidate inner = outer;
  std::array<double, 4> rims{};
  for (int side = 0; side < 4; ++side) {
    // Two or more black lines place the top and the bottom themselves.
    const bool holds_a_line = is_level(side) && area.lined_rows;
    if (holds_a_line && area.lined_rows > 2) continue;
    double reach = std::min(widest_rim, widest_rim_in_zones / across_side(side, grid.columns, grid.rows));
    if (holds_a_line) reach += black_line_reach / *area.lined_rows;
    StepSearch search{side, -reach, least_step * area.interior.lit_code, least_part};
    if (area.lined_rows) search.least_part = least_lined_part;
    std::optional<ParallelStep> step = nearest_parallel_step(codes, outer.view, area.blur_px, search);
    if (!step || is_pattern_to_the_edge(area, side, step->distance)) continue;
    if (step->codes < 0) {
      // A light bezel has a black border, or a black line, within it.
      search.from = step->distance;
      search.reach = -step->distance - widest_border;
      const std::optional<ParallelStep> next = nearest_parallel_step(codes, outer.view, area.blur_px, search);
      if (next && next->codes > 0) step = next;
    }
    rims[side] = step->distance;
    inner.signs[side] = sign_of_step(step->codes);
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
  double most_stray_part = 0.15;  // Of the screen. Dust, a pointer, and the outline of a reflection stay below it.
  // With many grids to choose from, one would fit some of any clutter.
  double most_stray_part_of_others = most_stray_part / 2;
  int most_columns = most_plain_zones;
  if (area.lined_rows && expects_lines) {
    // The random test's boxes are of any width.
    most_stray_part = most_stray_part_of_others = 1;
    // A grid is as near to square as its count allows.
    most_columns = std::min(most_lined_columns, 4 * *area.lined_rows);
  }
  PatternFit fit{column_fault(area, grid.columns, most_stray_part)};
  for (int columns = fewest_zones; fit.fault && columns <= most_columns; ++columns) {
    if (!column_fault(area, columns, most_stray_part_of_others)) fit = {.needs_other_grid = true};
  }
  if (fit.fault) return fit;
  if (area.lined_rows) return {.needs_other_grid = fit.needs_other_grid || area.lined_rows != grid.rows};
  if (fits_rows(area, grid.rows)) return {.needs_other_grid = fit.needs_other_grid || expects_lines};
  for (int rows = fewest_zones; rows <= most_plain_zones; ++rows) {
    if (fits_rows(area, rows)) return {.needs_other_grid = true};
  }
  return {ScreenFault::divided};
}

bool is_in_a_window(const Plane& codes, const LitArea& area) {
  constexpr double widest_bezel = 0.08;  // Of the screen's size across that side.
  constexpr double widest_margin = 0.6;
  constexpr double least_step = 0.04;  // Of the lit code.
  constexpr double least_part = 0.8;   // Of the side: furniture is seldom as long.
  std::array<double, 4> margins{};
  for (int side = 0; side < 4; ++side) {
    const std::optional<ParallelStep> step = nearest_parallel_step(
        codes, area.view, area.blur_px, {side, widest_margin, least_step * area.interior.lit_code, least_part});
    if (!step || step->codes > 0 || step->distance < widest_bezel) return false;
    margins[side] = step->distance;
  }
  const ScreenView desktop = view_of_part(area.view, {-margins[3], -margins[0], 1 + margins[1], 1 + margins[2]});
  return ScreenShape::of(desktop).usual_name().has_value();
}

bool has_shaded_rows(const Plane& codes, const LitArea& area) {
  constexpr int least_rows = 6;              // Over fewer, vignetting is as steep.
  constexpr double least_row_in_blurs = 12;  // In thinner rows, the black lines' blur reaches the samples.
  constexpr double reach = 0.2;              // From a row's middle, in rows.
  constexpr double least_rise = 0.02;        // Of the lit code, over that reach. Vignetting makes under half of it.
  constexpr int places = 15;
  const int rows = area.lined_rows.value_or(0);
  if (rows < least_rows || area.view.extent_px().y / rows < least_row_in_blurs * area.blur_px) return false;
  const auto rise = [&](double from) {
    std::vector<double> rises;
    for (int row = 0; row < rows; ++row) {
      for (int place = 0; place < places; ++place) {
        const auto code = [&](double part) {
          return sample(codes, area.view.image_from_screen({(place + 0.5) / places, (row + part) / rows}));
        };
        rises.push_back(code(from + reach) - code(from));
      }
    }
    return median(rises) / area.interior.lit_code;
  };
  const double upper = rise(0.5 - reach);
  const double lower = rise(0.5);
  return std::min(upper, lower) > least_rise || std::max(upper, lower) < -least_rise;
}

bool is_whole_in(const ScreenView& view, PixelSize image) {
  const Corners corners = view.corners();
  return std::all_of(corners.begin(), corners.end(), [&](Point corner) {
    return corner.x > -0.5 && corner.y > -0.5 && corner.x < image.width - 0.5 && corner.y < image.height - 0.5;
  });
}

}  // namespace screenproof
