#pragma once

// Where the screen is in an image. Screen coordinates run from (0, 0) at its top left to (1, 1) at its bottom right.

#include <array>
#include <optional>
#include <string>

#include "analysis/core/image.hpp"
#include "analysis/core/setting.hpp"

namespace screenproof {

// Top left, top right, bottom right, bottom left.
using Corners = std::array<Point, 4>;
constexpr Setting corners_setting{"corners", "the screen's corners"};

// A perspective view, with radial lens distortion about the image's centre, of a screen that may be curved about
// its vertical axis.
struct ScreenView {
  std::array<double, 8> homography{};  // Row by row, from screen to undistorted image; the ninth entry is 1.
  double distortion = 0;               // The relative stretch at `lens_radius_px` from `lens_centre`.
  Point lens_centre;
  double lens_radius_px = 1;
  // How far the middle of the top and of the bottom edge lies below the straight line, in screen heights.
  double top_sag = 0;
  double bottom_sag = 0;

  static ScreenView from_corners(const Corners& corners, PixelSize image);
  Point image_from_screen(Point on_screen) const;
  Corners corners() const;
  // The mean lengths of opposite edges, in pixels.
  Point extent_px() const;
};

struct ScreenSearch {
  std::optional<ScreenView> view;
  std::string problem;       // Without a view: what is wrong, and how to retake the image.
  double blur_px = 0;        // The Gaussian sigma of the screen's edges.
  double edge_error_px = 0;  // How closely the view follows the edges, rms.
  // The view takes in black columns or rows at an edge, whose outer side cannot be seen.
  bool assumes_black_edge = false;
  std::optional<int> lined_rows;  // The rows that black lines part, on which the view then lies.
};

// Dropped frames can cut even a thick row in two. Otherwise, what lies beside a large lit shape is another screen.
enum class ScreenPattern { mostly_lit, rows_with_gaps };

// Takes the screen to be the lit shape nearest the middle of the image, brighter than its surroundings and with four
// edges. A rough outline comes from a threshold, and the view is then fitted to the edges near it.
// `light` is linear, in any unit, and shows the screen (mostly) lit. NaN is not allowed.
ScreenSearch find_screen(const Plane& light, ScreenPattern pattern = ScreenPattern::mostly_lit);

// The screen alone, seen straight on.
Plane rectify(const Plane& image, const ScreenView& view, PixelSize size);

}  // namespace screenproof
