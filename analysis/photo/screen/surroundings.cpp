#include "analysis/photo/screen/surroundings.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/screen/candidates.hpp"

namespace screenproof {
namespace {

// Of the lit code. Vignetting darkens the outer columns; a glossy desk gives back less than the outer rows.
constexpr double least_column_level = 0.6;
constexpr double least_row_level = 0.72;
constexpr double most_box_level = 1.5;  // A doubled box is less, and text, a lamp or a white desktop more.

// Code values about one side of a lit area, as parts of the lit code.
class Beyond {
 public:
  Beyond(const Plane& codes, const LitArea& area, int side) : codes_(codes), area_(area), side_(side) {
    const Point extent = area.view.extent_px();
    along_px_ = side % 2 == 0 ? extent.x : extent.y;
    across_px_ = side % 2 == 0 ? extent.y : extent.x;
  }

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
    const bool has_line = area_.lined_rows && side_ % 2 == 1;
    const double reach = 0.008 + (1.5 + 2 * area_.blur_px) / along_px_;
    const double depth = has_line ? std::max(reach, 0.4 / *area_.lined_rows) : reach;
    const auto at = [&](double inward) { return level(end == 0 ? inward : 1 - inward, outside); };
    const double inside = std::min(at(depth), at(has_line ? 1.5 * depth : 3 * depth));
    if (inside < least_level || inside > most_level) return false;
    double darkest = inside;
    for (int i = -steps / 2; i <= steps / 2; ++i) darkest = std::min(darkest, at(2 * reach * i / steps));
    return darkest < (1 - least_fall) * inside;
  }

  // Whether most of the black lines run on to here.
  bool carries_lines(double outside) const {
    constexpr double least_depth = 0.1;
    const int rows = *area_.lined_rows;
    int lines = 0;
    for (int line = 1; line < rows; ++line) {
      const double boxes = std::max(level((line - 0.5) / rows, outside), level((line + 0.5) / rows, outside));
      if (level(1.0 * line / rows, outside) < (1 - least_depth) * boxes) ++lines;
    }
    return 2 * lines >= rows - 1;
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

 private:
  const Plane& codes_;
  const LitArea& area_;
  int side_;
  double along_px_ = 0;
  double across_px_ = 0;
};

// The distance at which a lit strip between both neighbouring sides begins.
std::optional<double> gap_to_like_strip(const Beyond& beyond, double least_level, bool needs_lines) {
  constexpr double stride = 0.008;
  constexpr int furthest = 100;  // In strides.
  constexpr int least_width = 3;
  int width = 0;
  for (int i = 0; i < furthest; ++i) {
    const double outside = beyond.clearance() + i * stride;
    if (!beyond.is_in_view(outside)) break;
    const bool is_like = beyond.carries_edge(0, outside, least_level) && beyond.carries_edge(1, outside, least_level) &&
                         (!needs_lines || beyond.carries_lines(outside));
    width = is_like ? width + 1 : 0;
    if (width == least_width) return outside - (least_width - 1) * stride;
  }
  return std::nullopt;
}

// Another row, this many rows out, just where the black lines would put it.
bool has_row_at(const Beyond& beyond, int rows, int skipped) {
  constexpr int places = 9;
  constexpr double least_line_depth = 0.1;
  const auto at = [&](double part) { return (skipped + part) / rows; };
  const auto carries = [&](int end) {
    return beyond.carries_edge(end, at(0.27), least_row_level) && beyond.carries_edge(end, at(0.6), least_row_level);
  };
  if (!beyond.is_in_view(at(1))) return beyond.is_in_view(at(0.27)) && carries(0) && carries(1);
  // The rest may be black boxes, or lie under text.
  int boxes = 0;
  for (int place = 0; place < places; ++place) {
    const double along = (place + 0.5) / places;
    const double box = std::min(beyond.level(along, at(0.27)), beyond.level(along, at(0.73)));
    const double line =
        std::max(beyond.level(along, at(0)), std::min(beyond.level(along, at(0.96)), beyond.level(along, at(1))));
    if (box > least_row_level && line < (1 - least_line_depth) * box) ++boxes;
  }
  return boxes > places / 2 || (boxes > 1 && (carries(0) || carries(1)));
}

// Whether the lit area spills over a side, at a corner.
bool spills_over(const Beyond& beyond, double least_level) {
  constexpr double near_the_corner = 0.04;
  constexpr double least_length = 0.04;  // More than a bezel is wide.
  // Text on a black column crosses the side at one corner only.
  const double most_level = beyond.is_open(0.5) ? HUGE_VAL : most_box_level;
  const double outside = 2 * beyond.clearance();
  return std::ranges::any_of(std::array{0, 1}, [&](int end) {
    return beyond.is_open(end == 0 ? near_the_corner : 1 - near_the_corner) &&
           beyond.carries_edge(end, outside, least_level, most_level) &&
           beyond.carries_edge(end, outside + least_length, least_level, most_level);
  });
}

}  // namespace

bool pattern_goes_on(const Plane& codes, const LitArea& area, const BlackEdges& black, const ScreenHints& hints) {
  constexpr double widest_bezels = 0.06;  // Of two screens that stand side by side.
  const ScreenShape shape = ScreenShape::of(with_black_edges(area.view, black, hints.grid));
  const bool shape_is_known = hints.aspect && shape.fits(*hints.aspect);
  const bool shape_is_usual = shape_is_known || shape.usual_name();
  const std::array<int, 4> black_zones{black.top, black.right, black.bottom, black.left};
  for (int side = 0; side < 4; ++side) {
    const Beyond beyond(codes, area, side);
    const bool is_row = side % 2 == 0;
    const double least_level = is_row ? least_row_level : least_column_level;
    if (is_row && area.lined_rows) {
      if (has_row_at(beyond, *area.lined_rows, 0)) return true;
      continue;
    }
    if (black_zones[side] == 0 && spills_over(beyond, least_level)) return true;
    // Lost frames never blacken a whole row, and a desk's mirror image lies at any distance.
    if (shape_is_known || (is_row && shape_is_usual)) continue;
    const std::optional<double> gap = gap_to_like_strip(beyond, least_level, area.lined_rows.has_value());
    // The lit area is at most all but two of the columns: the black one, and the lit one after it.
    const double thinnest_column = 0.85 / std::max(1, hints.grid.columns - 2);
    if (gap && (!shape_is_usual || *gap > std::max(widest_bezels, thinnest_column))) return true;
  }
  return false;
}

std::optional<ScreenView> with_further_rows(const Plane& codes, const LitArea& area) {
  if (!area.lined_rows) return std::nullopt;
  const int rows = *area.lined_rows;
  const auto further = [&](int side) {
    const Beyond beyond(codes, area, side);
    int count = 0;
    while (count < rows && has_row_at(beyond, rows, count)) ++count;
    return count;
  };
  const int above = further(0);
  const int below = further(2);
  if (above + below == 0) return std::nullopt;
  return view_of_part(area.view, {0, (black_line_reach - above) / rows, 1, 1 + (below - black_line_reach) / rows});
}

}  // namespace screenproof
