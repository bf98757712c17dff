#pragma once

// Rooms that are painted flat, by other means than the simulated bench, for the tests of the screen's search.

#include <functional>
#include <random>
#include <vector>

#include "analysis/photo/desaturate.hpp"
#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// Light, as a part of one box's, at a place on the screen.
using ScreenLight = std::function<double(Point)>;

inline double even_light(Point) { return 1; }

// Each nth frame is lost. The box before it stays up if `is_held`.
inline ScreenLight losing_frames(BoxGrid grid, int every, int first, bool is_held, double leakage = 0) {
  return [=](Point at) {
    const int zone = static_cast<int>(at.y * grid.rows) * grid.columns + static_cast<int>(at.x * grid.columns);
    if (zone % every == first) return leakage;
    return leakage + (is_held && (zone + 1) % every == first ? 2 : 1);
  };
}

inline ScreenLight with_lines(int rows, ScreenLight boxes = even_light, double leakage = 0) {
  return [=](Point at) { return std::abs(std::remainder(at.y * rows, 1)) < black_line_reach ? leakage : boxes(at); };
}

class PaintedRoom {
 public:
  static constexpr PixelSize size{600, 400};
  // 16:9, and a little off the middle.
  static constexpr ScreenRect usual_screen{88, 70, 520, 313};

  explicit PaintedRoom(double wall) { photo_.channels.fill(Plane(size, static_cast<float>(wall))); }

  // `area` is in pixels, before the camera's roll.
  PaintedRoom& paint(ScreenRect area, const ScreenLight& light, std::array<double, 3> colour = {1, 1, 1}) {
    constexpr double slack_px = roll * size.width;
    const auto bounded = [](double px, int limit) { return std::clamp(static_cast<int>(px), 0, limit); };
    for (int y = bounded(area.top - slack_px, size.height); y < bounded(area.bottom + slack_px, size.height); ++y) {
      for (int x = bounded(area.left - slack_px, size.width); x < bounded(area.right + slack_px, size.width); ++x) {
        const Point at = turned({1.0 * x, 1.0 * y}, -roll);
        if (!area.contains(at)) continue;
        const double value = light({(at.x - area.left) / area.width(), (at.y - area.top) / area.height()});
        for (std::size_t i = 0; i < 3; ++i) photo_.channels[i](x, y) = static_cast<float>(value * colour[i]);
      }
    }
    return *this;
  }

  PaintedRoom& fill(ScreenRect area, double light, std::array<double, 3> colour = {1, 1, 1}) {
    return paint(
        area, [=](Point) { return light; }, colour);
  }

  PaintedRoom& monitor(const ScreenLight& light, double bezel = 0.002, double bezel_px = 6,
                       ScreenRect at = usual_screen) {
    return fill({at.left - bezel_px, at.top - bezel_px, at.right + bezel_px, at.bottom + 2 * bezel_px}, bezel)
        .paint(at, light);
  }

  PaintedRoom& clutter(unsigned seed) {
    std::mt19937 random(seed);
    const auto up_to = [&](int most) { return static_cast<double>(random() % most); };
    for (int i = 0; i < 25; ++i) {
      const Point corner{up_to(size.width) - 40, up_to(size.height) - 40};
      fill({corner.x, corner.y, corner.x + 20 + up_to(160), corner.y + 10 + up_to(90)}, up_to(150) / 100);
    }
    return *this;
  }

  // Blurred, vignetted and noisy, with one box at a code value of about 150.
  Photo photo() const {
    Photo photo = photo_;
    photo.full_size = size;
    photo.clipped = Mask(size);
    std::minstd_rand random(1);
    for (Plane& channel : photo.channels) {
      const Plane sharp = channel;
      for (int y = 0; y < size.height; ++y) {
        for (int x = 0; x < size.width; ++x) {
          const Point at{1.0 * x, 1.0 * y};
          double light = 0;
          for (const Point by : {Point{-0.7, -0.7}, Point{0.7, -0.7}, Point{-0.7, 0.7}, Point{0.7, 0.7}})
            light += sample(sharp, at + by) / 4;
          const double vignetting = 1 - 0.3 * dot(at - middle, at - middle) / dot(middle, middle);
          channel(x, y) =
              static_cast<float>(0.32 * light * vignetting * (0.99 + 2e-4 * static_cast<double>(random() % 100)));
        }
      }
    }
    return photo;
  }

  LocatedPhoto located(const ScreenHints& hints) const { return locate_screen_in(photo(), hints); }

  static Corners corners_of(ScreenRect area = usual_screen) {
    return {turned({area.left, area.top}, roll), turned({area.right, area.top}, roll),
            turned({area.right, area.bottom}, roll), turned({area.left, area.bottom}, roll)};
  }

 private:
  static constexpr Point middle{299.5, 199.5};
  static constexpr double roll = 0.03;

  static Point turned(Point at, double angle) {
    const Point from = at - middle;
    return middle + Point{from.x - angle * from.y, from.y + angle * from.x} * (1 - angle * angle / 2);
  }

  Photo photo_;
};

}  // namespace screenproof
