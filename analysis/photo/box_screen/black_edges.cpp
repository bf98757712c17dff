#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/sides.hpp"
#include "analysis/photo/box_screen/surroundings.hpp"

namespace screenproof {
namespace {

constexpr double brightest_black = 0.66;  // Of the lit code: an LCD's leakage over 500 frames.

// Whether a strip of this width along a side is in view, and as dark as black boxes.
bool is_black_strip(const Plane& codes, const ScreenView& view, double lit_code, int side, double width) {
  constexpr int places = 15;
  if (width == 0) return true;
  for (const double end : {0.0, 1.0}) {
    const Point corner = view.image_from_screen(on_side(side, end, width));
    if (corner.x < 0 || corner.y < 0 || corner.x > codes.width() - 1 || corner.y > codes.height() - 1) return false;
  }
  std::vector<double> values;
  for (int place = 0; place < places; ++place) {
    for (const double part : {0.35, 0.6, 0.85})
      values.push_back(sample(codes, view.image_from_screen(on_side(side, (place + 0.5) / places, part * width))));
  }
  // Status text may stand on black boxes.
  constexpr double most_text_part = 0.35;
  const auto all = static_cast<double>(values.size());
  const auto text = std::erase_if(values, [&](double code) { return code > lit_code; });
  if (static_cast<double>(text) > most_text_part * all) return false;
  const double darkest = quantile(values, 0.15);
  const double brightest = quantile(values, 0.75);
  constexpr double most_unevenness = 0.2;  // Of the lit code. A bezel and the wall behind it differ by more.
  return brightest < brightest_black * lit_code && brightest - darkest < most_unevenness * lit_code;
}

// Code values near black are noisy, and the search for a step tries many distances. This tests the one that it found at
// other places along the side.
bool stands_out_of_noise(const Plane& codes, const LitArea& area, int side, const ParallelStep& step) {
  constexpr int places = 100;
  constexpr double least_standard_errors = 4;
  const double reach = 1.5 * std::max(1.0, area.blur_px) / size_across_px(area.view, side);
  std::vector<double> rises;
  for (int place = 0; place < places; ++place) {
    const auto code_at = [&](double outside) {
      return sample(codes, area.view.image_from_screen(on_side(side, (place + 0.5) / places, outside)));
    };
    rises.push_back(std::copysign(1.0, step.codes) * (code_at(step.distance + reach) - code_at(step.distance - reach)));
  }
  return median(rises) > least_standard_errors * robust_deviation(rises) / std::sqrt(places);
}

enum class OuterEdge { unseen, leakage, lit_room };

// How a black strip of this width ends. Left and right bezels are equally wide, so the other side shows what is bezel.
OuterEdge outer_edge(const Plane& codes, const LitArea& area, int side, double width) {
  constexpr double least_step = 0.015;  // Of the lit code. A contrast of 3000 to 1 still leaks more.
  constexpr double width_tolerance = 0.12;
  const auto first_step = [&](int which) {
    return nearest_parallel_step(
        codes, area.view, area.blur_px,
        {.side = which, .reach = 1.6 * width, .least_codes = least_step * area.interior.lit_code, .least_part = 0.7});
  };
  const std::optional<ParallelStep> own = first_step(side);
  if (!own || !stands_out_of_noise(codes, area, side, *own)) return OuterEdge::unseen;
  const std::optional<ParallelStep> other = first_step(opposite_side(side));
  const double tolerance = width_tolerance * width + area.blur_px / area.view.extent_px().x;
  if (other && other->codes * own->codes > 0 && std::abs(other->distance - own->distance) < width / 2)
    return OuterEdge::unseen;
  const auto code_at = [&](int which, double outside) {
    std::vector<double> values;
    for (const double along : {0.1, 0.3, 0.5, 0.7, 0.9})
      values.push_back(sample(codes, area.view.image_from_screen(on_side(which, along, outside))));
    return median(values);
  };
  if (own->codes < 0 && std::abs(own->distance - width) < tolerance) {
    // A light behind the screen glows alike on both sides, and does not outvote the commonest shape.
    const bool is_commonest = area.shape.fits(16.0 / 9) || area.shape.fits(9.0 / 16);
    const double unlikeness = std::abs(code_at(side, width / 2) - code_at(opposite_side(side), width / 2));
    const double strip_over_room = code_at(side, width / 2) - code_at(side, 2 * width);
    if (is_commonest && unlikeness < strip_over_room / 2) return OuterEdge::unseen;
    return OuterEdge::leakage;
  }
  // The strip ends at a lighter bezel, or takes in a black one and ends at the wall. A bezel that is thinner than the
  // blur makes no step of its own.
  const double bezel = other.value_or(ParallelStep{}).distance;
  double opposite = std::max(code_at(opposite_side(side), width / 2), 0.0);
  if (other) opposite = std::max(opposite, code_at(opposite_side(side), bezel / 2));
  const bool is_lopsided = opposite - code_at(side, width / 2) > own->codes / 2;
  const double excess = own->distance - width;
  const bool ends_past_a_thin_bezel = !other && excess > 0 && excess < halo_px(area.blur_px) / area.view.extent_px().x;
  const bool ends_in_place =
      std::abs(excess) < tolerance || ends_past_a_thin_bezel || std::abs(own->distance - bezel - width) < tolerance;
  if (own->codes > 0 && is_lopsided && ends_in_place) return OuterEdge::lit_room;
  return OuterEdge::unseen;
}

// Shares `count` black columns between the two sides.
BlackEdges place_columns(const Plane& codes, const LitArea& area, int count, int columns) {
  const double width = 1.0 / (columns - count);
  BlackEdges best;
  double least_cost = HUGE_VAL;
  for (int left = 0; left <= count; ++left) {
    BlackEdges edges{.left = left, .right = count - left, .is_seen = true};
    bool is_black = true;
    for (const auto& [side, number] : {std::pair{left_side, edges.left}, std::pair{right_side, edges.right}}) {
      is_black = is_black && is_black_strip(codes, area.view, area.interior.lit_code, side, number * width);
      if (is_black && number > 0 && outer_edge(codes, area, side, number * width) == OuterEdge::unseen)
        edges.is_seen = false;
    }
    const Point middle = area.view.image_from_screen({0.5 + (edges.right - edges.left) * width / 2, 0.5});
    double cost = length(middle - area.view.lens_centre) / area.view.lens_radius_px;
    if (!edges.is_seen) cost += 1;  // More than any distance from the middle.
    if (!is_black || cost >= least_cost) continue;
    least_cost = cost;
    best = edges;
  }
  return best;
}

// Whether, as `lit` columns, the lit area shows frames being lost in a way that would leave `missing` more black.
bool shows_lost_columns(const LitArea& area, int lit, int missing, int rows) {
  constexpr double least_doubling = 1.15;  // In code values, after leakage and a tone curve.
  constexpr int least_rows = 3;            // The shutter's overlap doubles a box in one row.
  std::vector<double> levels;
  for (int column = 0; column < lit; ++column)
    levels.push_back(area.interior.level(inset(BoxGrid{lit, 1}.zone(column), {0.3, 0})));
  int longest_run = 0;
  int run = 0;
  for (const double level : levels) {
    ++run;
    if (level >= brightest_black) run = 0;
    longest_run = std::max(longest_run, run);
  }
  if (longest_run > 0) return missing <= longest_run;
  return missing == 1 && rows >= least_rows && lit > 1 && levels[lit - 1] > least_doubling * levels[lit - 2];
}

BlackEdges black_columns(const Plane& codes, const LitArea& area, const ScreenHints& hints) {
  constexpr double clearly_better = 0.6;
  const int columns = hints.grid.columns;
  const AxisSteps& steps = area.interior.columns;
  // In a single row, a column is one box, and no wider than a bezel.
  if (columns < 3 || hints.grid.rows == 1) return {};
  int missing = 0;
  for (int count = 1; count <= columns / 2; ++count) {
    if (steps.crossings_fit(columns - count) &&
        steps.misfit(columns - count) < clearly_better * steps.misfit(columns - missing) &&
        shows_lost_columns(area, columns - count, count, hints.grid.rows))
      missing = count;
  }
  if (missing > 0) return place_columns(codes, area, missing, columns);

  // One frame lost in each row leaves a lit area that is even, and only too narrow.
  if (!steps.crossings_fit(columns - 1)) return {};
  const ScreenShape whole = area.shape.widened(columns / (columns - 1.0));
  if (hints.aspect && (area.shape.fits(*hints.aspect) || !whole.fits(*hints.aspect))) return {};
  const BlackEdges edges = place_columns(codes, area, 1, columns);
  if (hints.aspect) return edges;
  if (!edges.is_seen || !whole.usual_name()) return {};
  // Furniture can stand a column away from a screen, so a room's edge does not outvote the commonest shape.
  int side = right_side;
  if (edges.left > 0) side = left_side;
  const bool leaks = outer_edge(codes, area, side, 1.0 / (columns - 1)) == OuterEdge::leakage;
  if (leaks || whole.fits(16.0 / 9) || !area.shape.fits(16.0 / 9)) return edges;
  return {};
}

// The shutter's gap is one stretch. Where it takes in the first or the last row, it runs on into a lit one.
BlackEdges black_rows(const Plane& codes, const LitArea& area, const ScreenHints& hints) {
  constexpr double least_stray_length = 0.05;
  const int rows = hints.grid.rows;
  const AxisSteps& steps = area.interior.rows;
  for (int count = 1; count <= rows / 2; ++count) {
    const int lit = rows - count;
    bool rows_fit = area.lined_rows == lit;
    if (!area.lined_rows)
      rows_fit =
          steps.stray_black_length(rows) > least_stray_length && steps.stray_black_length(lit) < least_stray_length;
    const ScreenShape whole = area.shape.widened(1.0 * lit / rows);
    bool shape_fits = whole.usual_name() && !area.shape.fits(16.0 / 9);
    if (hints.aspect) shape_fits = whole.fits(*hints.aspect);
    if (!rows_fit || !shape_fits) continue;
    const BoxGrid grid{hints.grid.columns, lit};
    const bool starts_black = area.interior.level(inset(grid.zone(0), {0.3, 0.3})) < brightest_black;
    const bool ends_black = area.interior.level(inset(grid.zone(grid.count() - 1), {0.3, 0.3})) < brightest_black;
    const auto is_black = [&](int side) {
      return is_black_strip(codes, area.view, area.interior.lit_code, side, 1.0 * count / lit);
    };
    if (starts_black && is_black(top_side)) return {.top = count};
    if (ends_black && is_black(bottom_side)) return {.bottom = count};
  }
  return {};
}

// A row of lost frames at the top or bottom leaves the last lit box up all that time, and a lit area that is too low.
BlackEdges row_lost_beside_held_box(const Plane& codes, const LitArea& area, const ScreenHints& hints) {
  constexpr double least_held_level = 1.5;  // Of the lit code: more than the shutter's overlap, which doubles a box.
  const BoxGrid lit{hints.grid.columns, hints.grid.rows - 1};
  if (lit.rows < 2 || area.lined_rows) return {};
  const ScreenShape whole = area.shape.widened(1.0 * lit.rows / hints.grid.rows);
  if (hints.aspect && (area.shape.fits(*hints.aspect) || !whole.fits(*hints.aspect))) return {};
  if (!hints.aspect && (area.shape.usual_name() || !whole.usual_name())) return {};
  // The box is as high as a row of the lower grid, and no higher.
  const ScreenRect box = inset(lit.zone(lit.count() - 1), {0.2, 0});
  const auto is_held = [&](double part) {
    const double y = box.top + part * box.height();
    return area.interior.level({box.left, y, box.right, y}) > least_held_level;
  };
  if (is_held(-0.1) || !is_held(0.1) || !is_held(0.5) || !is_held(0.85)) return {};
  const auto is_black = [&](int side) {
    return is_black_strip(codes, area.view, area.interior.lit_code, side, 1.0 / lit.rows);
  };
  const bool lies_low = area.view.image_from_screen({0.5, 0.5}).y > area.view.lens_centre.y;
  if (is_black(top_side) && (lies_low || !is_black(bottom_side))) return {.top = 1};
  if (is_black(bottom_side)) return {.bottom = 1};
  return {};
}

}  // namespace

BlackEdges find_black_edges(const Plane& codes, const LitArea& area, const ScreenHints& hints) {
  if (area.lined_rows.value_or(hints.grid.rows) == hints.grid.rows) {
    if (const BlackEdges columns = black_columns(codes, area, hints); columns.columns() > 0) return columns;
  }
  if (const BlackEdges rows = black_rows(codes, area, hints); rows.rows() > 0) return rows;
  return row_lost_beside_held_box(codes, area, hints);
}

ScreenView with_black_edges(const ScreenView& lit, const BlackEdges& edges, BoxGrid grid) {
  if (edges.columns() + edges.rows() == 0) return lit;
  const Point zone{1.0 / (grid.columns - edges.columns()), 1.0 / (grid.rows - edges.rows())};
  return view_of_part(lit,
                      {-edges.left * zone.x, -edges.top * zone.y, 1 + edges.right * zone.x, 1 + edges.bottom * zone.y});
}

bool has_room_for_black_column(const Plane& codes, const ScreenView& view, BoxGrid grid) {
  if (grid.columns < 2) return false;
  const double lit_code = Interior::of(Overview::of(codes), view, 1).lit_code;
  return is_black_strip(codes, view, lit_code, left_side, 1.0 / (grid.columns - 1)) ||
         is_black_strip(codes, view, lit_code, right_side, 1.0 / (grid.columns - 1));
}

bool is_black_at_one_side_only(const Plane& codes, const ScreenView& view, double blur_px, BoxGrid grid) {
  constexpr int places = 15;
  constexpr double past_a_bezel = 0.7;      // In columns.
  constexpr double least_difference = 0.2;  // Of the lit code. A wall's light changes less from side to side.
  if (grid.columns < 2 || grid.rows < 2) return false;
  const double width = 1.0 / (grid.columns - 1);
  const double lit_code = Interior::of(Overview::of(codes), view, 1).lit_code;
  const auto level_beside = [&](int side) {
    std::vector<double> values;
    for (int place = 0; place < places; ++place)
      values.push_back(
          sample(codes, view.image_from_screen(on_side(side, (place + 0.5) / places, past_a_bezel * width))));
    return median(values) / lit_code;
  };
  const auto has_bezel_within = [&](int side) {
    constexpr double least_step = 0.08;  // Of the lit code.
    const StepSearch search{side, past_a_bezel * width, least_step * lit_code};
    return nearest_parallel_step(codes, view, blur_px, search).value_or(ParallelStep{}).codes > 0;
  };
  // A second screen lights one side only too, but then the wall is as dark above as the strip is.
  const double room_level = level_beside(top_side);
  return std::ranges::any_of(std::array{left_side, right_side}, [&](int side) {
    return is_black_strip(codes, view, lit_code, side, width) && !has_bezel_within(side) &&
           std::min(level_beside(opposite_side(side)), room_level) > level_beside(side) + least_difference;
  });
}

}  // namespace screenproof
