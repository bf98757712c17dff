// The simulated bench up to the sensor: panel, room and lens.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <random>

#include "analysis/core/colour.hpp"
#include "analysis/photo/opencv.hpp"
#include "capture/simulated/photo_bench.hpp"

namespace screenproof {
namespace {

constexpr int finest_width_px = 1500;
constexpr double well_exposed = 0.37;  // Of saturation: code value 162.
constexpr double reference_light_s = 1.0 / 24;
constexpr double camera_distance = 2.2;  // In screen widths.

// Lengths are in screen widths, from the screen's centre, with y down.
class Projection {
 public:
  Projection(const PhotoBench& bench, PixelSize size, Point shake) : bench_(bench), size_(size) {
    const BenchLens& lens = bench.lens;
    const auto turn = [](double angle, std::size_t a, std::size_t b) {
      Matrix3 matrix{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
      matrix[a][a] = matrix[b][b] = std::cos(angle);
      matrix[a][b] = -std::sin(angle);
      matrix[b][a] = std::sin(angle);
      return matrix;
    };
    room_from_camera_ =
        multiply(turn(lens.yaw_rad, 0, 2), multiply(turn(lens.pitch_rad, 1, 2), turn(lens.roll_rad, 0, 1)));
    const double distance = camera_distance * std::max(1.0, 1 / bench.panel.aspect);
    eye_ = multiply(room_from_camera_, Vector3{0, 0, -distance});
    px_per_width_ = lens.fill * std::min<double>(size.width, size.height * bench.panel.aspect);
    focal_px_ = px_per_width_ * distance;
    aim_px_ = (lens.offset + shake) * size.width;
  }

  double px_per_width() const { return px_per_width_; }

  // From the frame's centre: 1 at its corner.
  double radius_squared(int x, int y) const {
    const Point from_centre = centred(x, y);
    return 4 * dot(from_centre, from_centre) / (1.0 * size_.width * size_.width + 1.0 * size_.height * size_.height);
  }

  Point seen_at(int x, int y) const {
    const Point ideal = centred(x, y) * (1 - bench_.lens.distortion * radius_squared(x, y)) - aim_px_;
    const Vector3 ray = multiply(room_from_camera_, Vector3{ideal.x, ideal.y, focal_px_});
    double reach = -eye_[2] / ray[2];
    const double arc = bench_.panel.arc_rad;
    if (arc <= 0) return {eye_[0] + reach * ray[0], eye_[1] + reach * ray[1]};
    double sine = 0;
    for (int pass = 0; pass < 4; ++pass) {
      sine = std::clamp((eye_[0] + reach * ray[0]) * arc, -0.9, 0.9);
      reach = ((std::sqrt(1 - sine * sine) - 1) / arc - eye_[2]) / ray[2];
    }
    return {std::asin(sine) / arc, eye_[1] + reach * ray[1]};
  }

 private:
  Point centred(int x, int y) const { return {x - (size_.width - 1) / 2.0, y - (size_.height - 1) / 2.0}; }

  const PhotoBench& bench_;
  PixelSize size_;
  Matrix3 room_from_camera_{};
  Vector3 eye_{};
  double px_per_width_ = 1;
  double focal_px_ = 1;
  Point aim_px_;
};

// The panel's own unevenness: dark corners, and clouds of two sizes.
Plane panel_shading(const PhotoBench& bench) {
  Plane shading({160, 90}, 1);
  std::mt19937 random(bench.seed);
  std::normal_distribution<float> normal;
  for (const auto& [cells, strength] : {std::pair{7, 0.95}, {22, 0.3}}) {
    Plane coarse({cells, cells * 9 / 16 + 1});
    for (float& value : coarse.pixels()) value = normal(random) * static_cast<float>(strength * bench.panel.mura);
    cv::Mat cloud;
    cv::resize(as_matrix(coarse), cloud, as_matrix(shading).size(), 0, 0, cv::INTER_CUBIC);
    as_matrix(shading) += cloud;
  }
  for (int y = 0; y < shading.height(); ++y) {
    for (int x = 0; x < shading.width(); ++x) {
      const Point from_centre{(x + 0.5) / shading.width() - 0.5, (y + 0.5) / shading.height() - 0.5};
      shading(x, y) *= static_cast<float>(std::lerp(1.0, bench.panel.corner_light, 2 * dot(from_centre, from_centre)));
    }
  }
  return shading;
}

float sample_screen(const Plane& plane, Point on_screen) {
  return sample(plane, {on_screen.x * plane.width() - 0.5, on_screen.y * plane.height() - 0.5});
}

// How far a point lies inside the panel's active area.
double depth_in_panel(const BenchPanel& panel, Point at) {
  const double height = 1 / panel.aspect;
  const double radius = panel.corner_radius * height;
  const Point past{std::abs(at.x) - 0.5 + radius, std::abs(at.y) - height / 2 + radius};
  const double depth = radius - (past.x > 0 && past.y > 0 ? length(past) : std::max(past.x, past.y));
  if (!panel.has_notch) return depth;
  return std::min(depth, std::max(std::abs(at.x) - 0.055, at.y + height / 2 - 0.035 * height));
}

double room_light(const PhotoBench& bench, Point at) {
  constexpr double bezel = 0.018;
  constexpr double bezel_light = 0.003;
  const BenchRoom& room = bench.room;
  const double half_height = 0.5 / bench.panel.aspect;
  const Point from_lamp = at - Point{0.42, half_height + bezel};
  if (room.has_power_lamp && dot(from_lamp, from_lamp) < 0.004 * 0.004) return 4;
  if (std::abs(at.x) < 0.5 + bezel && at.y > -half_height - bezel && at.y < half_height + 2 * bezel) return bezel_light;
  if (room.has_second_screen && at.x > 0.5 + 3 * bezel && std::abs(at.y) < 0.8 * half_height) return 1.2;
  const double on_desk = std::clamp((at.y - half_height - 0.06) / 0.08, 0.0, 1.0);
  return room.wall_light + room.desk_light * on_desk / (1 + 4 * at.x * at.x);
}

// A window with soft edges, in the screen's matte finish.
double reflection_at(Point on_screen) {
  const auto within = [](double distance) { return std::clamp(0.5 - distance / 0.06, 0.0, 1.0); };
  return within(std::abs(on_screen.x - 0.7) - 0.13) * within(std::abs(on_screen.y - 0.35) - 0.2);
}

double moire_at(Point on_screen) {
  const Point bent = on_screen + Point{on_screen.y * on_screen.y, on_screen.x * on_screen.x} * 0.08;
  return (std::cos(2 * std::numbers::pi * 95 * bent.x) + std::cos(2 * std::numbers::pi * 52 * bent.y)) / 2;
}

void add_dust(const PhotoBench& bench, Plane& image) {
  std::mt19937 random(bench.seed + 1);
  std::uniform_real_distribution<double> uniform;
  for (int speck = 0; speck < bench.lens.dust_specks; ++speck) {
    const Point centre{uniform(random) * image.width(), uniform(random) * image.height()};
    const double radius = (0.002 + 0.006 * uniform(random)) * image.width();
    const double depth = 0.05 + 0.2 * uniform(random);
    const cv::Rect reach = cv::Rect(cv::Rect2d(centre.x - 3 * radius, centre.y - 3 * radius, 6 * radius, 6 * radius)) &
                           cv::Rect(0, 0, image.width(), image.height());
    for (int y = reach.y; y < reach.br().y; ++y) {
      for (int x = reach.x; x < reach.br().x; ++x) {
        const Point apart = (Point{1.0 * x, 1.0 * y} - centre) * (1 / radius);
        image(x, y) *= static_cast<float>(1 - depth * std::exp(-dot(apart, apart)));
      }
    }
  }
}

}  // namespace

Plane optical_image(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot) {
  const PixelSize sensor = bench.sensor.size;
  const int width = std::min(sensor.width, finest_width_px);
  Plane image({width, sensor.height * width / sensor.width});
  const Projection projection(bench, image.size(), shot.shake);
  const Plane shading = panel_shading(bench);
  const double stops = shot.iso / 100 * std::pow(5.6 / shot.f_number, 2) * (1 + shot.aperture_error);
  const double screen_gain = stops / reference_light_s;
  const double leakage_s = shot.exposure.count() / bench.panel.contrast;
  // The room is as bright beside a well-exposed screen at any ISO, since the screen is what lights it.
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      const Point at = projection.seen_at(x, y);
      const double covered = std::clamp(0.5 + depth_in_panel(bench.panel, at) * projection.px_per_width(), 0.0, 1.0);
      double light = covered < 1 ? (1 - covered) * room_light(bench, at) : 0;
      if (covered > 0) {
        const Point on_screen{at.x + 0.5, at.y * bench.panel.aspect + 0.5};
        double emitted = (sample_screen(screen_light_s, on_screen) + leakage_s) * sample_screen(shading, on_screen);
        if (bench.lens.moire > 0) emitted *= 1 + bench.lens.moire * moire_at(on_screen);
        light += covered * (screen_gain * emitted + bench.room.reflection * reflection_at(on_screen));
      }
      image(x, y) =
          static_cast<float>(well_exposed * light * (1 - bench.lens.vignetting * projection.radius_squared(x, y)));
    }
  }
  if (bench.lens.blur > 0) cv::GaussianBlur(as_matrix(image), as_matrix(image), {}, bench.lens.blur * width);
  add_dust(bench, image);
  return image;
}

}  // namespace screenproof
