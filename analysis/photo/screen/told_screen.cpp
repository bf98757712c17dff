// Screens whose place is already told: by the user's corners, or by other photos from the same tripod position.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/photo/screen/box_screen.hpp"
#include "analysis/photo/screen/examination.hpp"

namespace screenproof {
namespace {

// The largest distance between like corners, in screen widths.
double corner_distance(const ScreenView& a, const ScreenView& b) {
  double distance_px = 0;
  for (std::size_t i = 0; i < 4; ++i) distance_px = std::max(distance_px, length(a.corners()[i] - b.corners()[i]));
  return distance_px / std::max(a.extent_px().x, a.extent_px().y);
}

bool encloses(const ScreenView& outer, Point point) {
  const Corners corners = outer.corners();
  for (std::size_t i = 0; i < 4; ++i) {
    if (cross(corners[(i + 1) % 4] - corners[i], point - corners[i]) < 0) return false;
  }
  return true;
}

struct NearbyScreen {
  FittedSides sides;
  LitArea area;
};

// The edges within `reach` screen widths of a view, if they bear it out. A side that is black all along needs none.
std::optional<NearbyScreen> screen_near(const Plane& codes, const Overview& overview, const ScreenHints& hints,
                                        const ScreenView& view, double reach) {
  constexpr double most_bare = 0.15;
  constexpr double least_lit_edge = 0.1;
  constexpr int least_lit_sides = 2;
  const double reach_px = 2 + reach * std::max(view.extent_px().x, view.extent_px().y);
  const std::optional<FittedSides> sides = fit_sides(codes, {view}, reach_px);
  if (!sides || !is_whole_in(sides->view, codes.size())) return std::nullopt;
  NearbyScreen screen{*sides, lit_area(codes, overview, sides->view, sides->blur_px, hints)};
  int lit_sides = 0;
  for (const std::vector<Station>& stations : sides->stations) {
    const SideSupport support = side_support(stations, screen.area.interior.lit_code);
    if (support.bare > most_bare) return std::nullopt;
    if (support.lit_edge >= least_lit_edge) ++lit_sides;
  }
  if (lit_sides < least_lit_sides) return std::nullopt;
  return screen;
}

bool has_unseen_side(const NearbyScreen& screen) {
  constexpr double least_edge = 0.1;
  return std::any_of(screen.sides.stations.begin(), screen.sides.stations.end(), [&](const auto& stations) {
    return side_support(stations, screen.area.interior.lit_code).edge < least_edge;
  });
}

ScreenSearch contradicted(std::string_view what) {
  return {.problem =
              fmt::format("--corners {}. Give the screen's own corners, in the pixels of the full-size photo", what)};
}

}  // namespace

ScreenSearch check_stated_screen(const Photo& photo, const Plane& codes, const ScreenHints& hints,
                                 const ScreenView& stated) {
  constexpr double hand_error = 0.025;  // Of the screen's width: corners that were read off a picture by eye.
  constexpr double clearly_larger = 1.08;
  ScreenSearch found = find_box_screen(photo, codes, hints);
  if (found.view && corner_distance(stated, *found.view) < 1.5 * hand_error) return found;

  const Overview overview = Overview::of(codes);
  const std::optional<NearbyScreen> near = screen_near(codes, overview, hints, stated, hand_error);
  const bool is_refined = near && corner_distance(stated, near->area.view) < 1.5 * hand_error;
  const bool is_inside_found = found.view && encloses(*found.view, stated.image_from_screen({0.5, 0.5})) &&
                               area_px(found.view->corners()) > clearly_larger * area_px(stated.corners());
  if (is_inside_found && !(is_refined && ScreenShape::of(stated).usual_name()))
    return contradicted("covers only part of the lit screen");

  constexpr double usual_blur = 0.003;  // Of the screen's width, where no edge shows it.
  const LitArea area =
      is_refined ? near->area : lit_area(codes, overview, stated, usual_blur * stated.extent_px().x, hints);
  if (colour_fault(screen_colour(photo, codes, area.view, area.interior.lit_code)))
    return contradicted("holds colours that the pattern does not have");
  if (pattern_fit(area, hints.grid, hints.pattern).fault || within_rim(codes, {area.view}, area, hints.grid))
    return contradicted("holds edges or detail that the pattern does not have");
  if (pattern_goes_on(codes, area, {}, hints)) return contradicted("covers only part of the lit screen");
  return {.view = area.view, .blur_px = area.blur_px, .assumes_black_edge = is_refined && has_unseen_side(*near)};
}

ScreenSearch check_known_screen(const Plane& codes, const ScreenHints& hints, const ScreenView& known) {
  constexpr double most_bump = 0.015;  // Of the screen's width.
  const Overview overview = Overview::of(codes);
  // A black line keeps the lit edge this far inside the top and the bottom.
  const double line = black_line_reach / hints.grid.rows * known.extent_px().y / known.extent_px().x;
  for (const double reach : {most_bump / 3, most_bump + line}) {
    const std::optional<NearbyScreen> near = screen_near(codes, overview, hints, known, reach);
    if (!near || corner_distance(known, near->area.view) > most_bump) continue;
    const LitArea& area = near->area;
    ScreenHints known_shape = hints;
    known_shape.aspect = area.shape.aspect;
    if (pattern_fit(area, hints.grid, hints.pattern).fault || within_rim(codes, {area.view}, area, hints.grid) ||
        pattern_goes_on(codes, area, {}, known_shape))
      continue;
    return {.view = area.view,
            .blur_px = area.blur_px,
            .edge_error_px = near->sides.edge_error_px,
            .assumes_black_edge = has_unseen_side(*near)};
  }
  return {.problem = "the screen is not where the other photos show it. Keep the tripod still, and retake it"};
}

}  // namespace screenproof
