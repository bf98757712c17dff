#pragma once

// The true shape of a screen that is seen in perspective. The lens's axis is taken to go through the middle of the
// photo. Its focal length is whatever makes the screen's corners right angles, and a view that is nearly square on
// leaves it open, so the shape is a range.

#include <optional>
#include <string_view>

#include "analysis/screen/screen.hpp"

namespace screenproof {

// Widths over heights.
struct ScreenShape {
  double aspect = 0;
  double lowest = 0;
  double highest = 0;
  double skew = 0;  // The cosine of the corner angle that no focal length mends.

  static ScreenShape of(const ScreenView& view);
  ScreenShape widened(double factor) const { return {aspect * factor, lowest * factor, highest * factor, skew}; }
  // Also where the screen, or the camera, is turned on its side.
  bool fits(double true_aspect) const;
  // Such as "16:9". Nothing for a shape that few screens have.
  std::optional<std::string_view> usual_name() const;
  bool is_possible() const;
};

}  // namespace screenproof
