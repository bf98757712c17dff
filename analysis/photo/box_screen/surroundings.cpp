#include "analysis/photo/box_screen/surroundings.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/box_screen/candidates.hpp"
#include "analysis/photo/box_screen/single_row.hpp"

namespace screenproof {
namespace {

// Of the lit code. Vignetting darkens the outer columns; a glossy desk gives back less than the outer rows.
constexpr double least_column_level = 0.6;
constexpr double least_row_level = 0.72;
constexpr double most_box_level = 1.5;  // A doubled box is less, and text, a lamp or a white desktop more.

constexpr double whole_strip = 0.8;  // Of its length. The shutter's gap may blacken a box.

// Nothing brighter than this is one of a lit area's black lines.
double brightest_line(const LitArea& area) {
  constexpr double slack = 0.35;      // Of the way from the lines to the boxes.
  constexpr double usual_line = 0.3;  // For one row, which has none to measure.
  const int rows = area.lined_rows.value_or(1);
  if (rows <= 1) return std::lerp(usual_line, 1, slack);
  std::vector<double> levels;
  for (int line = 1; line < rows; ++line)
    levels.push_back(area.interior.level({0, 1.0 * line / rows, 1, 1.0 * line / rows}));
  return std::lerp(median(levels), 1, slack);
}

// The place along a side that lies this far from its end 0 or 1.
double from_end(int end, double distance) {
  if (end == 0) return distance;
  return 1 - distance;
}

// Code values about one side of a lit area, as parts of the lit code.
class Beyond {
 public:
  Beyond(const Plane& codes, const LitArea& area, int side)
      : codes_(codes),
        area_(area),
        side_(side),
        brightest_line_(brightest_line(area)),
        along_px_(size_across_px(area.view, (side + 1) % 4)),
        across_px_(size_across_px(area.view, side)) {}

  double level(double along, double outside) const {
    return sample(codes_, area_.view.image_from_screen(on_side(side_, along, outside))) / area_.interior.lit_code;
  }

  bool is_in_view(double outside) const {
    const Point at = area_.view.image_from_screen(on_side(side_, 0.5, outside));
    return at.x >= 0 && at.y >= 0 && at.x <= codes_.width() - 1 && at.y <= codes_.height() - 1;
  }

  // How far blur reaches from the side.
  double clearance() const { return (1.5 + 2.5 * area_.blur_px) / across_px_; }

  // Whether the neighbouring side at this end (0 or 1) goes on here, with a box's light inside it.
  bool carries_edge(int end, double outside, double least_level, double most_level = most_box_level) const {
    constexpr double least_fall = 0.15;  // Of the level inside.
    constexpr int steps = 8;
    const bool has_line = area_.lined_rows && !is_level(side_);
    const double reach = 0.008 + (1.5 + 2 * area_.blur_px) / along_px_;
    double depth = reach;
    double further_depth = 3 * reach;
    if (has_line) {
      depth = std::max(reach, 0.4 / *area_.lined_rows);
      further_depth = 1.5 * depth;
    }
    const auto at = [&](double inward) { return level(from_end(end, inward), outside); };
    const double inside = std::min(at(depth), at(further_depth));
    if (inside < least_level || inside > most_level) return false;
    double darkest = inside;
    for (int i = -steps / 2; i <= steps / 2; ++i) darkest = std::min(darkest, at(2 * reach * i / steps));
    return darkest < (1 - least_fall) * inside && (!has_line || is_line(darkest));
  }

  bool is_line(double level) const { return level < brightest_line_; }

  // Whether most of the black lines run on to here, where there are any.
  bool carries_lines(double outside) const {
    const int rows = across_side(side_, area_.lined_rows.value_or(1), 1);
    int lines = 0;
    for (int line = 1; line < rows; ++line) {
      const double boxes = std::max(level((line - 0.5) / rows, outside), level((line + 0.5) / rows, outside));
      if (is_line(level(1.0 * line / rows, outside)) && !is_line(boxes)) ++lines;
    }
    return 3 * lines >= 2 * (rows - 1);
  }

  // Whether light runs through the side here, with no more than a seam in between.
  bool is_open(double along) const {
    constexpr double least_ratio = 0.75;
    constexpr int steps = 10;
    const double reach = 1.5 * clearance();
    double darkest = level(along, 0);
    for (int i = -steps / 2; i <= steps / 2; ++i) darkest = std::min(darkest, level(along, 2 * reach * i / steps));
    return darkest > least_ratio * std::min(level(along, -reach), level(along, reach));
  }

  // The part of a line beside the side that is brighter than `least_level`.
  double lit_part(double outside, double least_level) const {
    constexpr int places = 20;
    int lit = 0;
    for (int place = 0; place < places; ++place) {
      double along = (place + 0.5) / places;
      if (area_.lined_rows && !is_level(side_))
        along = (std::floor(along * *area_.lined_rows) + 0.5) / *area_.lined_rows;
      if (level(along, outside) > least_level) ++lit;
    }
    return 1.0 * lit / places;
  }

  // Whether a line that is darker than both the area and what lies this far out runs between them. No zone border does.
  bool has_bezel(double outside) const {
    constexpr double least_dip = 0.15;  // Sharpening and a panel's seams make less.
    constexpr int places = 9;
    constexpr int steps = 12;
    int dips = 0;
    for (int place = 0; place < places; ++place) {
      const double along = (place + 0.5) / places;
      double darkest = level(along, 0);
      for (int i = 1; i < steps; ++i) darkest = std::min(darkest, level(along, outside * i / steps));
      if (darkest < (1 - least_dip) * std::min(level(along, -clearance()), level(along, outside))) ++dips;
    }
    return 3 * dips > 2 * places;
  }

 private:
  const Plane& codes_;
  const LitArea& area_;
  int side_;
  double brightest_line_;
  double along_px_ = 0;
  double across_px_ = 0;
};

struct LikeStrips {
  double gap = 0;  // To the first.
  double end = 0;  // Of the last.
};

// Lit strips between both neighbouring sides.
std::optional<LikeStrips> like_strips(const Beyond& beyond, double least_level, Likeness likeness = Likeness::slight) {
  constexpr double stride = 0.008;
  constexpr int furthest = 100;  // In strides past the side, or past the last strip.
  constexpr int least_width = 3;
  std::optional<LikeStrips> strips;
  int width = 0;
  for (int i = 0, last = 0; i < last + furthest && i < 10 * furthest; ++i) {
    const double outside = beyond.clearance() + i * stride;
    if (!beyond.is_in_view(outside)) break;
    const bool is_like = beyond.carries_edge(0, outside, least_level) && beyond.carries_edge(1, outside, least_level) &&
                         beyond.carries_lines(outside) &&
                         (likeness == Likeness::slight || beyond.lit_part(outside, least_level) >= whole_strip);
    ++width;
    if (!is_like) width = 0;
    if (width < least_width) continue;
    if (!strips) strips = LikeStrips{outside - (least_width - 1) * stride};
    strips->end = outside + stride / 2;
    last = i;
  }
  return strips;
}

// Another row, this many rows out: as even as a box, with a black line on each side just where the others put it.
bool has_row_at(const Beyond& beyond, const LitArea& area, int skipped, BoxGrid grid) {
  constexpr int places = 9;
  constexpr double least_evenness = 0.85;
  const int rows = *area.lined_rows;
  const auto at = [&](double part) { return (skipped + part) / rows; };
  const auto carries = [&](int end) {
    return beyond.carries_edge(end, at(0.27), least_row_level, HUGE_VAL) &&
           beyond.carries_edge(end, at(0.6), least_row_level, HUGE_VAL);
  };
  // A glimpse at the edge of the frame may be a desk's mirror image, where no row is missing.
  const bool is_complete = rows == grid.rows && skipped == 0 && area.shape.usual_name();
  if (!beyond.is_in_view(at(1)))
    return rows > 2 && !is_complete && beyond.is_in_view(at(0.27)) && carries(0) && carries(1);
  int boxes = 0;
  for (int place = 0; place < places; ++place) {
    const auto level = [&](double part) { return beyond.level((place + 0.5) / places, at(part)); };
    const auto [darker, brighter] = std::minmax({level(0.25), level(0.5), level(0.75)});
    const double line = std::max(level(0), std::min(level(0.96), level(1)));
    if (darker > least_row_level && darker > least_evenness * brighter && beyond.is_line(line)) ++boxes;
  }
  // The rest may be black boxes, or lie under text.
  return boxes > 2 * places / 3 || (boxes >= places / 3 && (carries(0) || carries(1)));
}

// Whether the rows and their lines run on through a side, as they do where it is only a border between boxes.
bool rows_run_on(const Beyond& beyond, int rows, int columns, Likeness likeness) {
  constexpr int least_rows = 3;
  int open_rows = 0;
  for (int row = 0; row < rows; ++row) {
    const double along = (row + 0.5) / rows;
    if (beyond.is_open(along) && !beyond.is_line(beyond.level(along, beyond.clearance()))) ++open_rows;
  }
  const double outside = beyond.clearance() + 0.3 / columns;
  if (likeness == Likeness::whole && beyond.lit_part(outside, least_column_level) < whole_strip) return false;
  return rows >= least_rows && 4 * open_rows >= rows && beyond.carries_lines(outside);
}

// Whether the lit area spills over a side, at a corner.
bool spills_over(const Beyond& beyond, double least_level, Likeness likeness) {
  constexpr double near_the_corner = 0.04;
  constexpr double least_length = 0.04;  // More than a bezel is wide.
  // Text on a black column crosses the side at one corner only.
  double most_level = most_box_level;
  if (beyond.is_open(0.5)) most_level = HUGE_VAL;
  const double outside = 2 * beyond.clearance();
  const auto carries = [&](int end) {
    return beyond.carries_edge(end, outside, least_level, most_level) &&
           beyond.carries_edge(end, outside + least_length, least_level, most_level);
  };
  const auto spills = [&](int end) { return beyond.is_open(from_end(end, near_the_corner)) && carries(end); };
  if (!beyond.carries_lines(outside + least_length / 2) || !(spills(0) || spills(1))) return false;
  if (likeness == Likeness::slight) return true;
  return carries(0) && carries(1) && beyond.lit_part(outside, least_level) >= whole_strip && !beyond.has_bezel(outside);
}

}  // namespace

bool pattern_goes_on(const Plane& codes, const LitArea& area, const BlackEdges& black, const ScreenHints& hints,
                     Likeness likeness) {
  constexpr double all_lit = 0.95;        // Of the area: no column of its own is black.
  constexpr double widest_bezels = 0.06;  // Of two screens that stand side by side.
  const ScreenShape shape = ScreenShape::of(with_black_edges(area.view, black, hints.grid));
  const bool shape_is_known = hints.aspect && shape.fits(*hints.aspect);
  const bool shape_is_usual = shape_is_known || shape.usual_name();
  if (area.lined_rows == 1) {
    // What can be missing from a screen that still has a usual shape, and from one that still has the given shape.
    double reach = 0.25;
    if (shape_is_known) reach = 0.05;
    if (single_row_goes_on(codes, area, reach)) return true;
  }
  if (!shape_is_usual) likeness = Likeness::slight;
  const std::array<int, 4> black_zones{black.top, black.right, black.bottom, black.left};
  for (int side = 0; side < 4; ++side) {
    const Beyond beyond(codes, area, side);
    const bool is_row = is_level(side);
    const double least_level = across_side(side, least_column_level, least_row_level);
    if (is_row && area.lined_rows) {
      if (has_row_at(beyond, area, 0, hints.grid)) return true;
      continue;
    }
    if (area.lined_rows && rows_run_on(beyond, *area.lined_rows, hints.grid.columns, likeness)) return true;
    if (black_zones[side] == 0 && spills_over(beyond, least_level, likeness)) return true;
    // Lost frames never blacken a whole row, and a desk's mirror image lies at any distance.
    // A single row's boxes are thinner than two bezels.
    if (shape_is_known || ((is_row || area.lined_rows == 1) && shape_is_usual)) continue;
    const std::optional<LikeStrips> strips = like_strips(beyond, least_level, likeness);
    // The lit area is at most all but two of the columns: the black one, and the lit one after it.
    const double thinnest_column = 0.85 / std::max(1, hints.grid.columns - 2);
    // A doubled column's width counts the lit ones, and with the one that was lost none is left to lie beyond.
    const bool is_counted =
        black.columns() == 1 && area.interior.columns.crossing.size() == 1 && area.interior.lit_part > all_lit;
    if (likeness == Likeness::whole && !is_row && black_zones[side] > 0 && is_counted) continue;
    // Where the next column is not black, it would have spilled over.
    if (likeness == Likeness::whole && beyond.lit_part(thinnest_column / 2, least_level) >= whole_strip) continue;
    if (strips && (!shape_is_usual || strips->gap > std::max(widest_bezels, thinnest_column))) return true;
  }
  return false;
}

std::optional<ScreenView> with_further_columns(const Plane& codes, const LitArea& area, const ScreenView& sides) {
  const auto further = [&](int side) {
    return like_strips(Beyond(codes, area, side), least_column_level).value_or(LikeStrips{}).end;
  };
  const double left = further(left_side);
  const double right = further(right_side);
  if (left + right == 0) return std::nullopt;
  return view_of_part(sides, {-left, 0, 1 + right, 1});
}

std::optional<ScreenView> with_further_rows(const Plane& codes, const LitArea& area, BoxGrid grid) {
  if (!area.lined_rows) return std::nullopt;
  const int rows = *area.lined_rows;
  const auto further = [&](int side) {
    const Beyond beyond(codes, area, side);
    int count = 0;
    while (count < rows && has_row_at(beyond, area, count, grid)) ++count;
    return count;
  };
  const int above = further(top_side);
  const int below = further(bottom_side);
  if (above + below == 0) return std::nullopt;
  return view_of_part(area.view, {0, (black_line_reach - above) / rows, 1, 1 + (below - black_line_reach) / rows});
}

}  // namespace screenproof
