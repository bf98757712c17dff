#include "analysis/screen/screen.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace screenproof {

ScreenView ScreenView::from_corners(const Corners& corners, PixelSize image) {
  // The projective map of the unit square has a closed form.
  const auto& [top_left, top_right, bottom_right, bottom_left] = corners;
  const Point skew = top_left - top_right + bottom_right - bottom_left;
  const Point right_side = top_right - bottom_right;
  const Point bottom_side = bottom_left - bottom_right;
  const double across = cross(skew, bottom_side) / cross(right_side, bottom_side);
  const double down = cross(right_side, skew) / cross(right_side, bottom_side);
  const Point x_axis = top_right * (1 + across) - top_left;
  const Point y_axis = bottom_left * (1 + down) - top_left;
  const Point centre{(image.width - 1) / 2.0, (image.height - 1) / 2.0};
  return {.homography = {x_axis.x, y_axis.x, top_left.x, x_axis.y, y_axis.y, top_left.y, across, down},
          .lens_centre = centre,
          .lens_radius_px = std::max(1.0, length(centre))};
}

Point ScreenView::image_from_screen(Point on_screen) const {
  const double x = on_screen.x;
  const double y = on_screen.y + 4 * x * (1 - x) * std::lerp(top_sag, bottom_sag, on_screen.y);
  const auto& h = homography;
  const Point ideal = Point{h[0] * x + h[1] * y + h[2], h[3] * x + h[4] * y + h[5]} * (1 / (h[6] * x + h[7] * y + 1));
  const Point radial = ideal - lens_centre;
  return lens_centre + radial * (1 + distortion * dot(radial, radial) / (lens_radius_px * lens_radius_px));
}

Corners ScreenView::corners() const {
  return {image_from_screen({0, 0}), image_from_screen({1, 0}), image_from_screen({1, 1}), image_from_screen({0, 1})};
}

Point ScreenView::extent_px() const {
  const auto [top_left, top_right, bottom_right, bottom_left] = corners();
  return {(length(top_right - top_left) + length(bottom_right - bottom_left)) / 2,
          (length(bottom_left - top_left) + length(bottom_right - top_right)) / 2};
}

Plane rectify(const Plane& image, const ScreenView& view, PixelSize size) {
  // Several samples a pixel where the image is finer, so that all of it is averaged. Between knots this close, the
  // map is as good as straight.
  const int knot_spacing = std::max(1, size.width / 64);
  const Point extent = view.extent_px();
  const int across = std::clamp(static_cast<int>(std::lround(extent.x / size.width)), 1, 8);
  const int down = std::clamp(static_cast<int>(std::lround(extent.y / size.height)), 1, 8);
  const float share = 1.0F / static_cast<float>(across * down);
  Plane straight(size);
  for (int line = 0; line < size.height * down; ++line) {
    const double y = (line + 0.5) / (size.height * down);
    float* row = straight.row(line / down);
    Point knot = view.image_from_screen({0, y});
    for (int first = 0; first < size.width; first += knot_spacing) {
      const Point next = view.image_from_screen({1.0 * (first + knot_spacing) / size.width, y});
      const Point step = (next - knot) * (1.0 / (knot_spacing * across));
      Point at = knot + step * 0.5;
      for (int x = first; x < std::min(first + knot_spacing, size.width); ++x) {
        for (int i = 0; i < across; ++i, at = at + step) row[x] += share * sample(image, at);
      }
      knot = next;
    }
  }
  return straight;
}

}  // namespace screenproof
