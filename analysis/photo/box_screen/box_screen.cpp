#include "analysis/photo/box_screen/box_screen.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/examination.hpp"
#include "analysis/photo/box_screen/single_row.hpp"

namespace screenproof {
namespace {

// Of the photo. A colour chart's patch is less, and a small area must have a usual shape or the pattern's lines.
constexpr double least_share = 0.04;
constexpr double least_share_of_any_shape = 0.15;

// One candidate, accepted or refused.
struct Examined {
  std::optional<ScreenFault> fault;
  ScreenSearch search;
  double score = 0;                // The logarithm of the lit area, less what had to be assumed.
  bool is_clear = false;           // Its sides and its inside leave next to no doubt.
  bool may_have_a_better = false;  // For all that, another outline may be the screen under test.
  bool is_in_a_window = false;
  std::optional<Candidate> instead;  // Where the sides take in a bezel, or leave rows out.
};

double part_of_photo(const ScreenView& view, const Plane& codes) {
  return area_px(view.corners()) / static_cast<double>(codes.pixels().size());
}

// Photographers aim at their subject. What is off to one side counts only where the middle is dark.
bool is_the_subject(const Overview& overview, const ScreenView& view, double lit_code) {
  constexpr double slack = 0.1;
  const Corners around{view.image_from_screen({-slack, -slack}), view.image_from_screen({1 + slack, -slack}),
                       view.image_from_screen({1 + slack, 1 + slack}), view.image_from_screen({-slack, 1 + slack})};
  if (encloses(around, view.lens_centre)) return true;
  constexpr double brightest_dark = 0.25;  // Of the lit code. A dimmer screen beside a white desktop is brighter.
  constexpr int places = 4;                // Each way, so that a black column or line is not taken for the room.
  constexpr double spacing = 0.02;         // In half diagonals of the photo.
  for (int row = -places; row <= places; ++row) {
    for (int column = -places; column <= places; ++column) {
      const Point at =
          view.lens_centre + Point{spacing * column * view.lens_radius_px, spacing * row * view.lens_radius_px};
      if (!encloses(around, at) && overview.code_at(at) > brightest_dark * lit_code) return false;
    }
  }
  return true;
}

double faint_sides(const FittedSides& sides, const LitArea& area) {
  return static_cast<double>(std::count_if(sides.stations.begin(), sides.stations.end(), [&](const auto& stations) {
    return side_support(stations, area.interior.lit_code).contrast < clear_contrast;
  }));
}

// In the units of the score: each is the logarithm of how much more light a candidate must explain to make up for it.
double assumptions_of(const FittedSides& sides, const LitArea& area, const PatternFit& fit, bool shape_is_usual,
                      BoxGrid lit_grid) {
  constexpr double other_grid = 1;  // More than a mirror image as large as the screen.
  constexpr double unusual_shape = 0.25;
  constexpr double faint_side = 0.06;
  constexpr double unseen_outline = 0.5;
  constexpr double black_off_the_rows = 0.6;
  constexpr double for_each_blur = 15;  // In screen diagonals. The screen's own edge is the sharpest about it.
  double cost = for_each_blur * area.blur_px / length(area.view.extent_px());
  if (fit.needs_other_grid) cost += other_grid;
  if (!shape_is_usual) cost += unusual_shape;
  cost += faint_side * faint_sides(sides, area);
  for (const std::vector<Station>& stations : sides.stations)
    cost += unseen_outline * (1 - side_support(stations, area.interior.lit_code).edge) / 4;
  if (area.lined_rows) return cost;
  const double stray =
      area.interior.rows.stray_black_length(lit_grid.rows) + area.interior.columns.stray_black_length(lit_grid.columns);
  return cost + std::min(black_off_the_rows, stray);
}

// In the units of the score: what makes an outline less likely to be the screen under test, however clear it is.
double handicap_of(const Photo& photo, const ScreenView& view, bool may_go_on) {
  constexpr double chance_likeness =
      0.25;  // The room carries a side on. An outline that takes in what does is likelier.
  constexpr double beside_the_middle = 0.5;  // Of two like screens, the photographer aimed at the one under test.
  constexpr double overexposed = 0.4;        // The exposure was set for the pattern, and not for a desktop beside it.
  constexpr BoxGrid places{7, 5};
  int clipped = 0;
  for (int place = 0; place < places.count(); ++place) {
    const ScreenRect zone = places.zone(place);
    const Point at = view.image_from_screen({zone.left + zone.width() / 2, zone.top + zone.height() / 2});
    if (photo.clipped(std::clamp(static_cast<int>(at.x), 0, photo.clipped.width() - 1),
                      std::clamp(static_cast<int>(at.y), 0, photo.clipped.height() - 1)) != 0)
      ++clipped;
  }
  double cost = 0;
  if (may_go_on) cost += chance_likeness;
  if (!encloses(view.corners(), view.lens_centre)) cost += beside_the_middle;
  // Status text and doubled boxes may clip, but cover less.
  if (3 * clipped > places.count()) cost += overexposed;
  return cost;
}

std::optional<ScreenFault> outline_fault(const Plane& codes, const FittedSides& sides, const LitArea& area,
                                         const ScreenHints& hints) {
  if (const auto fault = side_fault(sides, area, true)) return fault;
  if (area.shape.usual_name() || !side_fault(sides, area, false)) return std::nullopt;
  // The shape may be unusual only for want of a black column, if that column can be seen to end.
  const BlackEdges black = find_black_edges(codes, area, hints);
  if (black.is_seen && ScreenShape::of(with_black_edges(area.view, black, hints.grid)).usual_name())
    return std::nullopt;
  return ScreenFault::no_edge;
}

// Such a bezel's two edges run into one another, and a fit of the inner one slips to the outer.
bool is_thin_light_bezel(const ScreenView& outer, const Candidate& inner) {
  constexpr double widest = 0.025;  // In screen widths, at a corner.
  return inner.signs == SideSigns{1, 1, 1, 1} && corner_distance(outer, inner.view) < widest;
}

Examined examine(const Photo& photo, const Plane& codes, const Overview& overview, const Candidate& candidate,
                 const ScreenHints& hints) {
  constexpr double next_to_no_assumptions = 0.2;  // Less than an unusual shape costs.
  constexpr double harmless_rim = 0.006;          // In screen widths: well inside the margin that zones leave unread.
  constexpr double extrapolation_doubt = 0.012;   // In screen widths, of sides that are carried on to further strips.
  constexpr double strayed = 0.04;                // In screen widths, at a corner.
  const double reach_px = 1 + 2.0 * overview.reduction + candidate.doubt * candidate.view.extent_px().x;
  std::optional<FittedSides> sides = fit_sides(codes, candidate, reach_px);
  if (!sides) return {ScreenFault::no_edge};
  if (!is_whole_in(sides->view, codes.size())) {
    // A fit that has strayed from its edges says nothing about the frame.
    if (corner_distance(candidate.view, sides->view) > strayed) return {ScreenFault::no_edge};
    return {ScreenFault::cut_off};
  }
  LitArea area = lit_area(codes, overview, sides->view, sides->blur_px, hints);
  if (auto inner = within_rim(codes, {sides->view, candidate.signs}, area, hints.grid)) {
    // A rim that is as thin as the blur cannot be fitted out, and does no harm.
    const bool is_harmless = candidate.is_derived && corner_distance(sides->view, inner->view) < harmless_rim;
    if (candidate.trims_rim) {
      if (!is_thin_light_bezel(sides->view, *inner)) return {ScreenFault::divided};
      area = lit_area(codes, overview, inner->view, sides->blur_px, hints);
      if (!area.shape.usual_name() || !is_closed(*sides, area)) return {ScreenFault::divided};
    } else if (!is_harmless) {
      return {.fault = ScreenFault::divided, .instead = inner};
    }
  }
  const SideSigns level_sides_dark{1, candidate.signs[1], 1, candidate.signs[3]};
  if (const std::optional<ScreenView> more = with_further_rows(codes, area, hints.grid))
    return {.fault = ScreenFault::goes_on, .instead = Candidate{*more, level_sides_dark}};
  if (const auto fault = colour_fault(screen_colour(photo, codes, area.view, area.interior.lit_code))) return {fault};
  if (area.lined_rows == 1 && !is_one_lit_row(area)) return {ScreenFault::divided};
  if (const auto fault = outline_fault(codes, *sides, area, hints)) {
    if (!area.lined_rows || candidate.is_derived) return {fault};
    return {.fault = fault, .instead = Candidate{lit_outline(area.view, *area.lined_rows), level_sides_dark}};
  }

  const BlackEdges black = find_black_edges(codes, area, hints);
  const BoxGrid lit_grid{hints.grid.columns - black.columns(), hints.grid.rows - black.rows()};
  const PatternFit fit = pattern_fit(area, lit_grid, hints.pattern);
  if (fit.fault) return {fit.fault};
  const bool may_go_on = pattern_goes_on(codes, area, black, hints);
  if (may_go_on && (fit.needs_other_grid || !is_closed(*sides, area) ||
                    pattern_goes_on(codes, area, black, hints, Likeness::whole))) {
    if (candidate.is_derived) return {ScreenFault::goes_on};
    const std::optional<ScreenView> wider = with_further_columns(codes, area, sides->view);
    if (!wider) return {ScreenFault::goes_on};
    return {.fault = ScreenFault::goes_on, .instead = Candidate{.view = *wider, .doubt = extrapolation_doubt}};
  }

  const ScreenView view = with_black_edges(area.view, black, hints.grid);
  const ScreenShape shape = ScreenShape::of(view);
  const bool shape_is_known = hints.aspect && shape.fits(*hints.aspect);
  const bool shape_is_usual = shape_is_known || shape.usual_name();
  // One doubt may be forgiven, but not two.
  if (fit.needs_other_grid && !shape_is_usual && !area.lined_rows) return {ScreenFault::divided};
  if (!shape_is_known && !shape.is_possible()) return {ScreenFault::shape};
  double share_needed = least_share_of_any_shape;
  if (shape_is_usual || area.lined_rows == hints.grid.rows) share_needed = least_share;
  if (part_of_photo(view, codes) < share_needed) return {ScreenFault::too_small};
  if (!is_the_subject(overview, view, area.interior.lit_code)) return {ScreenFault::off_centre};
  if (has_shaded_rows(codes, area)) return {ScreenFault::shaded_rows};
  std::optional<int> lined_rows = area.lined_rows;
  if (lined_rows) *lined_rows += black.rows();
  const double assumptions = assumptions_of(*sides, area, fit, shape_is_usual, lit_grid);
  const double handicap = handicap_of(photo, view, may_go_on);
  return {.search = {.view = view,
                     .blur_px = sides->blur_px,
                     .edge_error_px = sides->edge_error_px,
                     .assumes_black_edge = black.columns() + black.rows() > 0 && !black.is_seen,
                     .lined_rows = lined_rows},
          .score = std::log(part_of_photo(sides->view, codes) * area.interior.lit_part) - assumptions - handicap,
          .is_clear = assumptions < next_to_no_assumptions && faint_sides(*sides, area) == 0,
          .may_have_a_better = handicap > 0,
          .is_in_a_window = is_in_a_window(codes, area)};
}

// Whether a second screen of like size has as good a claim to be the subject. None has where the first holds the
// middle.
bool has_rival(const Photo& photo, const Plane& codes, const Overview& overview,
               const std::vector<Candidate>& candidates, const Examined& best, const ScreenHints& hints) {
  constexpr double like_size = 0.5;      // Of the area.
  constexpr double clearly_further = 2;  // From the middle of the frame.
  constexpr double clearly_worse = 0.9;  // In score: half the light, or another rate's grid.
  const ScreenView& view = *best.search.view;
  if (encloses(view.corners(), view.lens_centre)) return false;
  const Point middle = view.image_from_screen({0.5, 0.5});
  return std::ranges::any_of(candidates, [&](const Candidate& other) {
    const Point other_middle = other.view.image_from_screen({0.5, 0.5});
    if (encloses(view.corners(), other_middle) || encloses(other.view.corners(), middle) ||
        area_px(other.view.corners()) < like_size * area_px(view.corners()) ||
        length(other_middle - view.lens_centre) > clearly_further * length(middle - view.lens_centre))
      return false;
    const Examined rival = examine(photo, codes, overview, other, hints);
    return !rival.fault && rival.score > best.score - clearly_worse;
  });
}

// Whether any outline is that of a whole screen in the middle, whatever else is wrong with it.
bool shows_a_whole_screen(const std::vector<Candidate>& candidates, const Plane& codes) {
  return std::ranges::any_of(candidates, [&](const Candidate& candidate) {
    const ScreenView& view = candidate.view;
    return is_whole_in(view, codes.size()) && encloses(view.corners(), view.lens_centre) &&
           part_of_photo(view, codes) > least_share && ScreenShape::of(view).usual_name();
  });
}

// Whether the light of the photo's middle reaches a good stretch of its border.
bool light_leaves_the_frame(const Plane& codes, double lit_code) {
  constexpr int places = 24;
  constexpr double least_level = 0.6;
  constexpr double least_code = 30;
  const auto at = [&](Point part) { return sample(codes, {part.x * codes.width(), part.y * codes.height()}); };
  for (int side = 0; side < 4; ++side) {
    std::vector<double> border;
    for (int i = 0; i < places; ++i) border.push_back(at(on_side(side, (i + 0.5) / places, -0.004)));
    if (lit_code > least_code && quantile(border, 0.8) > least_level * lit_code) return true;
  }
  return false;
}

// Why no screen was found, given what was wrong with the likeliest candidate.
ScreenFault cause_of_refusal(const Photo& photo, const Plane& codes, const Overview& overview,
                             const std::vector<Candidate>& candidates, ScreenFault fault) {
  const bool is_no_pattern = fault == ScreenFault::colours || fault == ScreenFault::not_white ||
                             fault == ScreenFault::not_flat || fault == ScreenFault::shaded_rows;
  if (is_no_pattern || fault == ScreenFault::divided || shows_a_whole_screen(candidates, codes) ||
      !light_leaves_the_frame(codes, overview.middle_code()))
    return fault;
  const ScreenView middle = ScreenView::from_corners(
      {Point{0.25 * codes.width(), 0.25 * codes.height()}, Point{0.75 * codes.width(), 0.25 * codes.height()},
       Point{0.75 * codes.width(), 0.75 * codes.height()}, Point{0.25 * codes.width(), 0.75 * codes.height()}},
      codes.size());
  const double lit_code = Interior::of(overview, middle, 1).lit_code;
  return colour_fault(screen_colour(photo, codes, middle, lit_code)).value_or(ScreenFault::cut_off);
}

struct Choice {
  std::optional<Examined> best;
  std::optional<ScreenFault> cause;  // Of the likeliest candidate that has four sides.
};

Choice choose_among(const std::vector<Candidate>& candidates, const Photo& photo, const Plane& codes,
                    const Overview& overview, const ScreenHints& hints) {
  constexpr double rough_area_doubt = 0.03;
  constexpr double same_screen = 0.04;  // In screen widths, at a corner: a bezel's width.
  constexpr int most_corrections = 2;
  std::optional<Examined> best;
  std::optional<ScreenFault> cause;
  std::vector<Candidate> rimmed;
  for (const Candidate& candidate : candidates) {
    // It cannot win, even if it is all lit.
    if (best && std::log(part_of_photo(candidate.view, codes)) < best->score + rough_area_doubt) continue;
    Examined examined = examine(photo, codes, overview, candidate, hints);
    if (examined.fault == ScreenFault::divided && examined.instead) rimmed.push_back(candidate);
    for (int step = 0; examined.instead && step < most_corrections; ++step) {
      Candidate derived = *examined.instead;
      derived.is_derived = true;
      if (examined.fault == ScreenFault::goes_on && !cause) cause = examined.fault;
      examined = examine(photo, codes, overview, derived, hints);
    }
    // A looser fit of the same screen is a little larger, and no better.
    if (!examined.fault && best && best->is_clear &&
        corner_distance(*best->search.view, *examined.search.view) < same_screen)
      continue;
    if (!examined.fault && (!best || examined.score > best->score)) best = examined;
    // The rest have less edge to show, and nothing like the pattern lies beyond this one.
    if (best && best->is_clear && !best->may_have_a_better) break;
    if (cause.value_or(ScreenFault::no_edge) == ScreenFault::no_edge) cause = examined.fault;
  }
  for (Candidate& candidate : rimmed) {
    if (best) break;
    candidate.trims_rim = true;
    if (Examined examined = examine(photo, codes, overview, candidate, hints); !examined.fault)
      best = std::move(examined);
  }
  return {best, cause};
}

}  // namespace

ScreenSearch find_box_screen(const Photo& photo, const Plane& codes, const ScreenHints& hints) {
  constexpr int least_side_px = 16;
  if (std::min(codes.width(), codes.height()) < least_side_px) return {.problem = advice_for(ScreenFault::too_small)};
  const Overview overview = Overview::of(codes);
  std::vector<Candidate> candidates = find_candidates(overview, codes.size());
  Choice choice = choose_among(candidates, photo, codes, overview, hints);
  if (!choice.best) {
    const ScreenFault cause =
        cause_of_refusal(photo, codes, overview, candidates, choice.cause.value_or(ScreenFault::no_edge));
    // Outlines in the glow of a light behind the screen may have crowded out its own.
    candidates = find_candidates(overview, codes.size(), EdgeKind::sharp);
    choice = choose_among(candidates, photo, codes, overview, hints);
    if (!choice.best) return {.problem = advice_for(cause)};
  }
  if (choice.best->is_in_a_window) return {.problem = advice_for(ScreenFault::in_a_window)};
  if (has_rival(photo, codes, overview, candidates, *choice.best, hints))
    return {.problem = advice_for(ScreenFault::two_screens)};
  return choice.best->search;
}

}  // namespace screenproof
