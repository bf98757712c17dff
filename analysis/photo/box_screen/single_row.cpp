#include "analysis/photo/box_screen/single_row.hpp"

#include <algorithm>
#include <cmath>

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

bool single_row_goes_on(const Plane& codes, const LitArea& area, double reach) {
  constexpr int least_width_px = 3;  // A box may be no wider.
  const double width_px = area.view.extent_px().x;
  const auto level = [&](double x, double y) {
    return sample(codes, area.view.image_from_screen({x, y})) / area.interior.lit_code;
  };
  const auto clear_of_blur_px = static_cast<int>(std::ceil(1 + 2 * area.blur_px));
  int like_the_row_px = 0;
  for (int outside_px = clear_of_blur_px; outside_px < reach * width_px; ++outside_px) {
    for (const double x : {-outside_px / width_px, 1 + outside_px / width_px}) {
      const double row = std::min({level(x, 1 - low_in_the_row), level(x, 0.5), level(x, low_in_the_row)});
      // Status text may cover the upper line.
      if (row > least_lit_row_level && level(x, in_the_lower_line) < most_black_line_level) ++like_the_row_px;
    }
  }
  return like_the_row_px >= least_width_px;
}

}  // namespace screenproof
