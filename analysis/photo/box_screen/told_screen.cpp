// Screens whose place is already told: by the user's corners, or by other photos from the same tripod position.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/box_screen.hpp"
#include "analysis/photo/box_screen/examination.hpp"

namespace screenproof {
namespace {

struct NearbyScreen {
  FittedSides sides;
  LitArea area;
};

// Which way each side of a view steps: not at all where it is black, and up against a bezel that is brighter.
SideSigns signs_along(const Plane& codes, const ScreenView& view, double lit_code, double reach) {
  constexpr int places = 21;
  constexpr double surely_black = 0.5;  // Of the lit code.
  constexpr double least_step = 0.04;
  const double longer_px = std::max(view.extent_px().x, view.extent_px().y);
  SideSigns signs{};
  for (int side = 0; side < 4; ++side) {
    const double depth = (2 + reach * longer_px) / size_across_px(view, side);
    std::vector<double> inside;
    std::vector<double> dips;
    for (int place = 0; place < places; ++place) {
      const auto code = [&](double out) {
        return sample(codes, view.image_from_screen(on_side(side, (place + 0.5) / places, out)));
      };
      inside.push_back(code(-1.5 * depth));
      double darkest = inside.back();
      for (int i = -places / 2; i <= places / 2; ++i) darkest = std::min<double>(darkest, code(2 * depth * i / places));
      dips.push_back(inside.back() - darkest);
    }
    // Status text may stand on a black column.
    const auto lit = std::count_if(inside.begin(), inside.end(), [&](double code) {
      return code > surely_black * lit_code && code < 1.4 * lit_code;
    });
    const bool is_bright = quantile(inside, 0.4) > lit_code;
    if (lit > 1 || is_bright) signs[side] = sign_of_step(quantile(dips, 0.9) - least_step * lit_code);
  }
  return signs;
}

// The edges within `reach` screen widths of a view, if they bear it out. A side that is black all along needs none.
std::optional<NearbyScreen> screen_near(const Plane& codes, const Overview& overview, const ScreenHints& hints,
                                        const ScreenView& view, double reach) {
  constexpr double most_bare = 0.2;
  constexpr double least_lit_edge = 0.1;
  constexpr int least_lit_sides = 3;
  const LitArea told = lit_area(codes, overview, view, 1, hints);
  ScreenView outline = view;
  if (told.lined_rows) outline = lit_outline(told.view, *told.lined_rows);
  const double reach_px = 2 + reach * std::max(view.extent_px().x, view.extent_px().y);
  const SideSigns signs = signs_along(codes, outline, told.interior.lit_code, reach);
  const std::optional<FittedSides> sides = fit_sides(codes, {outline, signs}, reach_px);
  if (!sides || !is_whole_in(sides->view, codes.size())) return std::nullopt;
  NearbyScreen screen{*sides, lit_area(codes, overview, sides->view, sides->blur_px, hints)};
  int lit_sides = 0;
  for (int side = 0; side < 4; ++side) {
    if (signs[side] == 0) continue;
    const SideSupport support = side_support(sides->stations[side], screen.area.interior.lit_code);
    if (support.bare > most_bare) return std::nullopt;
    if (support.lit_edge >= least_lit_edge) ++lit_sides;
  }
  // Black columns may stand at both sides.
  if (signs[1] == 0 && signs[3] == 0) ++lit_sides;
  if (lit_sides < least_lit_sides) return std::nullopt;
  return screen;
}

bool has_unseen_side(const NearbyScreen& screen) {
  constexpr double least_edge = 0.1;
  return std::any_of(screen.sides.stations.begin(), screen.sides.stations.end(), [&](const auto& stations) {
    return side_support(stations, screen.area.interior.lit_code).edge < least_edge;
  });
}

// A wall as bright as the screen can look like more of the pattern, but not past an edge all round a usual shape.
bool is_closed_all_round(const NearbyScreen& screen) {
  constexpr double least_edge = 0.95;
  return screen.area.shape.usual_name() && std::ranges::all_of(screen.sides.stations, [&](const auto& stations) {
           return side_support(stations, screen.area.interior.lit_code).lit_edge > least_edge;
         });
}

ScreenSearch contradicted(std::string_view what) {
  return {.problem = fmt::format("{} {}. Give the screen's own corners, in the pixels of the full-size photo",
                                 name_of(given_corners_setting), what)};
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
  const bool is_inside_found = found.view && encloses(found.view->corners(), stated.image_from_screen({0.5, 0.5})) &&
                               area_px(found.view->corners()) > clearly_larger * area_px(stated.corners());
  if (is_inside_found && !(is_refined && ScreenShape::of(stated).usual_name()))
    return contradicted("covers only part of the lit screen");

  constexpr double usual_blur = 0.003;  // Of the screen's width, where no edge shows it.
  const LitArea area = [&] {
    if (is_refined) return near->area;
    return lit_area(codes, overview, stated, usual_blur * stated.extent_px().x, hints);
  }();
  ScreenView outline = area.view;
  if (area.lined_rows) outline = lit_outline(area.view, *area.lined_rows);
  if (colour_fault(screen_colour(photo, codes, area.view, area.interior.lit_code)))
    return contradicted("holds colours that the pattern does not have");
  if (pattern_fit(area, hints.grid, hints.pattern).fault || within_rim(codes, {outline}, area, hints.grid))
    return contradicted("holds edges or detail that the pattern does not have");
  if (pattern_goes_on(codes, area, {}, hints)) return contradicted("covers only part of the lit screen");
  return {.view = area.view,
          .blur_px = area.blur_px,
          .assumes_black_edge = is_refined && has_unseen_side(*near),
          .lined_rows = area.lined_rows};
}

ScreenSearch check_known_screen(const Plane& codes, const ScreenHints& hints, const ScreenView& known) {
  constexpr double most_bump = 0.015;  // Of the screen's width.
  const Overview overview = Overview::of(codes);
  for (const double reach : {most_bump / 3, most_bump}) {
    const std::optional<NearbyScreen> near = screen_near(codes, overview, hints, known, reach);
    if (!near || corner_distance(known, near->area.view) > most_bump) continue;
    const LitArea& area = near->area;
    ScreenHints known_shape = hints;
    known_shape.aspect = area.shape.aspect;
    if (pattern_fit(area, hints.grid, hints.pattern).fault || within_rim(codes, {near->sides.view}, area, hints.grid) ||
        (!is_closed_all_round(*near) && pattern_goes_on(codes, area, {}, known_shape)))
      continue;
    return {.view = area.view,
            .blur_px = area.blur_px,
            .edge_error_px = near->sides.edge_error_px,
            .assumes_black_edge = has_unseen_side(*near),
            .lined_rows = area.lined_rows};
  }
  return {.problem = "the screen is not where the other photos show it. Keep the tripod still, and retake it"};
}

}  // namespace screenproof
