#pragma once

// What lies inside a candidate screen. The box pattern is flat but for steps on the borders of its columns and rows.
// Tearing adds level steps at any height, and the random test upright ones anywhere, but never across the whole screen.

#include <optional>
#include <vector>

#include "analysis/io/photo/photo.hpp"
#include "analysis/photo/box_screen/straight_edges.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {

// The steps that are met in going along one axis of the screen. Positions are in screen sizes.
struct AxisSteps {
  struct Step {
    double position = 0;
    double other = 0;  // Along the other axis.
    int sign = 1;
    double darker = 0;  // The codes on its two sides, as parts of the lit code.
    double brighter = 0;
  };

  std::vector<Step> all;
  std::vector<Step> crossing;  // Those that run across the whole screen, each once and in order.
  double tolerance = 0;
  int lines = 1;  // That were searched.

  bool is_on_border(double position, int zones) const;
  bool crossings_fit(int zones) const;
  // The rms distance of the crossing steps from the borders.
  double misfit(int zones) const;
  // A dark band too thin to be a black zone: the bezels between two screens, or a screen and its mirror image.
  bool has_seam(int zones) const;
  // The part of the screen with steps off the borders, apart from bright text.
  double stray_part(int zones) const;
  // Of the steps between lit and black, those off the borders, as a length in screen sizes.
  double stray_black_length(int zones) const;
};

struct Interior {
  Plane codes;  // Rectified.
  double lit_code = 0;
  double lit_part = 0;
  AxisSteps columns;
  AxisSteps rows;

  static Interior of(const Overview& overview, const ScreenView& view, double blur_px,
                     std::optional<int> lined_rows = {});
  // The median of a part of the screen, as a part of the lit code.
  double level(const ScreenRect& area) const;
};

// In natural logarithms of red and blue over green.
struct ScreenColour {
  double warmth = 0;  // Red over blue.
  double tint = 0;    // Magenta over green.
  double spread = 0;  // How far from the median colour the furthest tenth of the lit screen lies.
};

ScreenColour screen_colour(const Photo& photo, const Plane& codes, const ScreenView& view, double lit_code);

}  // namespace screenproof
