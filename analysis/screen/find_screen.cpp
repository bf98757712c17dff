#include <algorithm>
#include <array>
#include <cmath>
#include <string>
#include <vector>

#include "analysis/core/statistics.hpp"
#include "analysis/screen/edges.hpp"
#include "analysis/screen/outline.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {
namespace {

// Thresholds for a rough outline, as parts of the screen's light, in the order tried. The first suits a dark room, the
// next two a bright one, and the last a screen with very dark corners.
constexpr std::array outline_thresholds{0.3, 0.5, 0.68, 0.15};
// The same for an LCD's leakage, which shows where the screen goes on past the last lit zones.
constexpr std::array leakage_thresholds{0.12, 0.05, 0.02};
// Of an outline's threshold. Vignetting leaves an edge dimmer than what was outlined.
constexpr double dimmest_edge_part = 0.5;

// An edge is sought at least this far either way, so that the whole of its blur is seen.
constexpr double least_edge_reach_px = 3;
constexpr double edge_reach_in_blurs = 3.5;
// A second fit leaves out the points beyond a third of the reach, but none this near: that much is noise.
constexpr double least_outlier_px = 1.5;
// A point bears the view out within the sum of these: a pixel's noise, what the lens model misses, and soft edges.
constexpr double edge_tolerance_px = 1;
constexpr double edge_tolerance_in_sizes = 0.002;
constexpr double edge_tolerance_in_blurs = 0.2;

// Of the screen's extent: the least by which a dark row or column moves a side. A black line alone adds less.
constexpr double least_row_growth = 0.03;
constexpr double least_column_growth = 0.01;

ScreenSearch no_screen_found() {
  return {.problem =
              "no screen can be found. Aim at the middle of the lit screen so that it fills most of the frame, darken "
              "the room, "
              "and retake it; or give " +
              name_of(corners_setting)};
}

constexpr std::string_view cut_off =
    "the screen is cut off by the edge of the frame, or cannot be told from a bright room. Move back or zoom out "
    "until there is a dark border all round, and retake it";

// Clockwise from the top.
int side_of(const EdgePoint& point) {
  if (point.on_screen.y == 0) return 0;
  if (point.on_screen.x == 1) return 1;
  if (point.on_screen.y == 1) return 2;
  return 3;
}

bool lies_in_image(const ScreenView& view, PixelSize image) {
  const Corners corners = view.corners();
  return std::all_of(corners.begin(), corners.end(), [&](Point corner) {
    return corner.x > -0.5 && corner.y > -0.5 && corner.x < image.width - 0.5 && corner.y < image.height - 0.5;
  });
}

bool is_plausible(const ScreenView& view) {
  // No lens and no curved screen goes this far, so a fit that does has followed something else.
  constexpr double most_distortion = 0.35;
  constexpr double most_sag = 0.3;
  return std::abs(view.distortion) < most_distortion && std::abs(view.top_sag) < most_sag &&
         std::abs(view.bottom_sag) < most_sag;
}

// Fits the edges near an outline, looking less far each time. No view if the edges do not bear it out.
ScreenSearch refine(const Plane& light, const Outline& outline, double least_light) {
  constexpr std::array<double, 4> reaches{0.045, 0.025, 0.012, 0};  // Of the screen's width and height, averaged.
  // Dark zones can hide most of a side, and over half of the outline.
  constexpr int least_points_a_side = 4;
  constexpr std::size_t least_points = 2 * MeasuredEdges::stations_per_side - 16;
  ScreenView view = ScreenView::from_corners(outline.corners, light.size());
  const double size_px = (view.extent_px().x + view.extent_px().y) / 2;
  MeasuredEdges edges;
  for (const double reach : reaches) {
    const double reach_px = std::max(reach * size_px, least_edge_reach_px + edge_reach_in_blurs * edges.blur_px);
    edges = measure_edges(light, view, reach_px, least_light);
    view = fit_view(view, edges.points, reach_px);
    view = fit_view(view, edges.points, std::max(least_outlier_px, reach_px / 3));
    if (!is_plausible(view)) return no_screen_found();
  }

  const double tolerance_px =
      edge_tolerance_px + edge_tolerance_in_sizes * size_px + edge_tolerance_in_blurs * edges.blur_px;
  std::array<int, 4> agreeing{};
  std::vector<double> errors;
  for (const EdgePoint& point : edges.points) {
    const double error = edge_error_px(view, point);
    if (std::abs(error) > tolerance_px) continue;
    ++agreeing[side_of(point)];
    errors.push_back(error);
  }
  if (*std::min_element(agreeing.begin(), agreeing.end()) < least_points_a_side || errors.size() < least_points) {
    if (outline.touches_border) return {.problem = std::string(cut_off)};
    return no_screen_found();
  }
  if (!lies_in_image(view, light.size())) return {.problem = std::string(cut_off)};
  return {.view = view, .blur_px = edges.blur_px, .edge_error_px = root_mean_square(errors)};
}

// Whether `wider` is `found` with a whole dark row or column added. A bezel would add to every side.
bool adds_dark_edge(const Corners& found, const Corners& wider) {
  int same_sides = 0;
  int grown_sides = 0;
  for (std::size_t i = 0; i < 4; ++i) {
    const std::size_t next = (i + 1) % 4;
    const Point outward = found[i] - found[(i + 3) % 4];
    const double growth = dot(wider[i] - found[i] + wider[next] - found[next], outward) / (2 * dot(outward, outward));
    const double least_growth = std::array{least_row_growth, least_column_growth}[i % 2];
    if (std::abs(growth) < least_growth) ++same_sides;
    if (growth >= least_growth) ++grown_sides;
  }
  return same_sides >= 2 && grown_sides > 0 && same_sides + grown_sides == 4;
}

}  // namespace

ScreenSearch find_screen(const Plane& light, ScreenPattern pattern) {
  constexpr int least_side_px = 16;
  constexpr double wholly_lit = 0.97;  // Of the outline. With more lit, no dark row or column is worth seeking.
  if (std::min(light.width(), light.height()) < least_side_px) return no_screen_found();
  const OutlineFinder finder(light, pattern);
  const double lit = finder.screen_light();
  if (!(lit > 0)) return no_screen_found();

  std::string problem;
  for (const double threshold : outline_thresholds) {
    const std::optional<Outline> outline = finder.find(threshold * lit);
    if (!outline) continue;
    ScreenSearch search = refine(light, *outline, dimmest_edge_part * threshold * lit);
    if (!search.view) {
      if (problem.empty()) problem = search.problem;
      continue;
    }
    if (outline->lit_part > wholly_lit) return search;
    for (const double leakage : leakage_thresholds) {
      const std::optional<Outline> wider = finder.find(leakage * lit);
      if (!wider || wider->touches_border) break;
      if (!adds_dark_edge(search.view->corners(), wider->corners)) continue;
      if (ScreenSearch whole = refine(light, *wider, leakage * lit); whole.view) return whole;
    }
    return search;
  }
  if (problem.empty()) return no_screen_found();
  return {.problem = problem};
}

}  // namespace screenproof
