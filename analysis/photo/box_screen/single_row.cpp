#include "analysis/photo/box_screen/single_row.hpp"

#include <algorithm>

#include "analysis/standards/adaptive_sync/box_grid.hpp"

namespace screenproof {
namespace {

// Of the lit code. Vignetting stays above the first, and an LCD's leakage below the second.
constexpr double least_lit_row_level = 0.7;
constexpr double most_black_line_level = 0.6;

// In screen heights: in the lit band and clear of the line's blur, and in the middle of the line.
constexpr double low_in_the_row = 1 - 1.5 * black_line_reach;
constexpr double in_the_lower_line = 1 - black_line_reach / 2;

}  // namespace

bool is_one_lit_row(const LitArea& area) {
  const auto level = [&](double y) { return area.interior.level({0, y, 1, y}); };
  return std::min(level(1 - low_in_the_row), level(low_in_the_row)) > least_lit_row_level;
}

bool single_row_goes_on(const Plane& codes, const LitArea& area) {
  constexpr int places = 25;
  constexpr double spacing = 0.01;  // In widths of the outline: less than the narrowest box.
  constexpr int least_places = 3;
  const auto level = [&](double x, double y) {
    return sample(codes, area.view.image_from_screen({x, y})) / area.interior.lit_code;
  };
  int like_the_row = 0;
  for (int place = 1; place <= places; ++place) {
    for (const double x : {-place * spacing, 1 + place * spacing}) {
      const bool is_lit = std::min(level(x, 0.5), level(x, low_in_the_row)) > least_lit_row_level;
      // Status text may cover the upper line.
      if (is_lit && level(x, in_the_lower_line) < most_black_line_level) ++like_the_row;
    }
  }
  return like_the_row >= least_places;
}

}  // namespace screenproof
