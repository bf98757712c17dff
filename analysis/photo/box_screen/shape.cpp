#include "analysis/photo/box_screen/shape.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace screenproof {
namespace {

struct UsualShape {
  std::string_view name;
  double aspect = 0;
};

// The commonest first. Panels that are sold as 21:9 run from that to 12:5. 32:10 is left out: it is
// rarer than a 32:9 screen with one of ten columns black.
constexpr std::array<UsualShape, 9> usual_shapes{{{"16:9", 16.0 / 9},
                                                  {"16:10", 1.6},
                                                  {"21:9", 64.0 / 27},
                                                  {"21:9", 2.4},
                                                  {"21:9", 21.0 / 9},
                                                  {"32:9", 32.0 / 9},
                                                  {"3:2", 1.5},
                                                  {"4:3", 4.0 / 3},
                                                  {"5:4", 1.25}}};

// Through a lens of this focal length.
ScreenShape shape_through(const ScreenView& view, double focal_px) {
  const auto& h = view.homography;
  const Point across{h[0] - view.lens_centre.x * h[6], h[3] - view.lens_centre.y * h[6]};
  const Point down{h[1] - view.lens_centre.x * h[7], h[4] - view.lens_centre.y * h[7]};
  const double width = std::hypot(across.x, across.y, focal_px * h[6]);
  const double height = std::hypot(down.x, down.y, focal_px * h[7]);
  // A curved screen's middle lies further off than its ends, and is shorter by that. Its arc is longer than its chord.
  const double shortening = std::clamp(view.top_sag - view.bottom_sag, 0.0, 0.3);
  const double depth_over_width = std::min(0.2, focal_px / width * shortening / (1 - shortening));
  const double arc = 1 + 8.0 / 3 * depth_over_width * depth_over_width;
  return {.aspect = arc * width / height,
          .skew = std::abs(dot(across, down) + focal_px * focal_px * h[6] * h[7]) / (width * height)};
}

}  // namespace

ScreenShape ScreenShape::of(const ScreenView& view) {
  // In half diagonals of the photo: 24 to 120 mm on a full-frame camera.
  constexpr std::array<double, 9> focal_lengths{2.3, 1.9, 2.8, 1.6, 3.4, 1.3, 4.3, 1.1, 5.5};
  constexpr double skew_doubt = 0.003;  // From corners that are good to a pixel.
  std::vector<ScreenShape> shapes;
  for (const double focal : focal_lengths) shapes.push_back(shape_through(view, focal * view.lens_radius_px));
  const double least_skew = std::min_element(shapes.begin(), shapes.end(), [](const auto& a, const auto& b) {
                              return a.skew < b.skew;
                            })->skew;
  std::erase_if(shapes, [&](const ScreenShape& shape) { return shape.skew > least_skew + skew_doubt; });
  if (shapes.empty()) return {};
  ScreenShape shape{shapes[0].aspect, shapes[0].aspect, shapes[0].aspect, least_skew};
  for (const ScreenShape& other : shapes) {
    shape.lowest = std::min(shape.lowest, other.aspect);
    shape.highest = std::max(shape.highest, other.aspect);
  }
  return shape;
}

bool ScreenShape::fits(double true_aspect) const {
  constexpr double tolerance = 1.02;  // Distortion, and a photo that was cropped off its middle.
  const auto holds = [&](double value) { return value * tolerance >= lowest && value <= highest * tolerance; };
  return holds(true_aspect) || holds(1 / true_aspect);
}

std::optional<std::string_view> ScreenShape::usual_name() const {
  for (const UsualShape& usual : usual_shapes) {
    if (fits(usual.aspect)) return usual.name;
  }
  return std::nullopt;
}

bool ScreenShape::is_possible() const {
  constexpr double widest = 3.8;      // 32:9.
  constexpr double narrowest = 0.38;  // 21:9 on its side.
  constexpr double most_skew = 0.15;
  return lowest < widest && highest > narrowest && skew < most_skew;
}

}  // namespace screenproof
