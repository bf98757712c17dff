// The simulated bench up to the sensor: panel, room and lens.

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/imgproc.hpp>
#include <random>

#include "analysis/core/colour.hpp"
#include "analysis/screen/opencv.hpp"
#include "capture/simulated/bench_room.hpp"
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
  double radius_squared(double x, double y) const {
    const Point from_centre = centred(x, y);
    return 4 * dot(from_centre, from_centre) / (1.0 * size_.width * size_.width + 1.0 * size_.height * size_.height);
  }

  Point seen_at(double x, double y) const {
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

  Point pixel_that_sees(Point place) const {
    // The view is near enough to a plain scaling for this to close in.
    constexpr int passes = 60;
    Point pixel{size_.width / 2.0, size_.height / 2.0};
    for (int pass = 0; pass < passes; ++pass) pixel = pixel + (place - seen_at(pixel.x, pixel.y)) * (px_per_width_ / 2);
    return pixel;
  }

 private:
  Point centred(double x, double y) const { return {x - (size_.width - 1) / 2.0, y - (size_.height - 1) / 2.0}; }

  const PhotoBench& bench_;
  PixelSize size_;
  Matrix3 room_from_camera_{};
  Vector3 eye_{};
  double px_per_width_ = 1;
  double focal_px_ = 1;
  Point aim_px_;
};

// The panel's own unevenness: dark corners, clouds of two sizes, and dirt.
Plane panel_shading(const PhotoBench& bench) {
  Plane shading({160, 90}, 1);
  std::mt19937 random(bench.seed);
  std::normal_distribution<float> normal;
  const BenchPanel& panel = bench.panel;
  for (const auto& [cells, rms] : {std::pair{7, 0.95 * panel.mura}, {22, 0.3 * panel.mura}, {56, panel.dirt}}) {
    Plane coarse({cells, cells * 9 / 16 + 1});
    for (float& value : coarse.pixels()) value = normal(random) * static_cast<float>(rms);
    cv::Mat cloud;
    cv::resize(as_matrix(coarse), cloud, as_matrix(shading).size(), 0, 0, cv::INTER_CUBIC);
    as_matrix(shading) += cloud;
  }
  for (int y = 0; y < shading.height(); ++y) {
    for (int x = 0; x < shading.width(); ++x) {
      const Point from_centre{(x + 0.5) / shading.width() - 0.5, (y + 0.5) / shading.height() - 0.5};
      shading(x, y) *= static_cast<float>(std::lerp(1.0, panel.corner_light, 2 * dot(from_centre, from_centre)) *
                                          (1 - panel.side_falloff * 4 * from_centre.x * from_centre.x));
    }
  }
  return shading;
}

// The gain of each of the panel's columns of pixels.
Plane column_gains(const PhotoBench& bench) {
  Plane bands({96, 1});
  std::mt19937 random(bench.seed + 4);
  std::normal_distribution<float> normal;
  for (float& band : bands.pixels()) band = 1 + normal(random) * static_cast<float>(bench.panel.bands);
  Plane gains({1920, 1});
  cv::resize(as_matrix(bands), as_matrix(gains), as_matrix(gains).size());
  const std::vector<double>& drivers = bench.panel.driver_gains;
  for (int x = 0; x < gains.width() && !drivers.empty(); ++x)
    gains(x, 0) *= static_cast<float>(drivers[x * drivers.size() / gains.width()]);
  return gains;
}

float sample_screen(const Plane& plane, Point on_screen) {
  return sample(plane, {on_screen.x * plane.width() - 0.5, on_screen.y * plane.height() - 0.5});
}

// How far a point lies inside the panel's active area.
double depth_in_panel(const BenchPanel& panel, Point at) {
  const double height = 1 / panel.aspect;
  const double radius = panel.corner_radius * height;
  const Point past{std::abs(at.x) - 0.5 + radius, std::abs(at.y) - height / 2 + radius};
  double outside = std::max(past.x, past.y);
  if (past.x > 0 && past.y > 0) outside = length(past);  // At a round corner.
  const double depth = radius - outside;
  if (!panel.has_notch) return depth;
  return std::min(depth, std::max(std::abs(at.x) - 0.055, at.y + height / 2 - 0.035 * height));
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

PixelSize optical_size(const PhotoBench& bench) {
  const PixelSize sensor = bench.sensor.size;
  const int width = std::min(sensor.width, finest_width_px);
  return {width, sensor.height * width / sensor.width};
}

void defocus(const BenchLens& lens, Plane& image) {
  if (lens.blur > 0) cv::GaussianBlur(as_matrix(image), as_matrix(image), {}, lens.blur * image.width());
}

void add_glare(const BenchLens& lens, Plane& image) {
  cv::Mat light = as_matrix(image);
  if (lens.flare > 0)
    cv::addWeighted(light, 1 - lens.flare, as_matrix(widely_blurred(image, lens.flare_reach)), lens.flare, 0, light);
  if (lens.veiling_glare > 0)
    light.convertTo(light, -1, 1 - lens.veiling_glare, lens.veiling_glare * cv::mean(light)[0]);
}

struct TracedRay {
  float screen_x = 0;  // Where it meets the screen, straight or by way of the desk.
  float screen_y = 0;
  float screen_gain = 0;
  float room_light = 0;
};

// All that does not depend on what the screen shows, or on the exposure.
struct TracedView {
  PhotoBench bench;
  Point shake;
  Image<TracedRay> rays;
  std::vector<Plane> room_colour;  // Red less green, and blue less green. None for a gray room.

  bool serves(const PhotoBench& other, Point other_shake) const {
    return !rays.empty() && shake == other_shake && bench.seed == other.seed && bench.panel == other.panel &&
           bench.room == other.room && bench.lens == other.lens && bench.sensor.size == other.sensor.size;
  }
};

TracedView traced_view(const PhotoBench& bench, Point shake) {
  const PixelSize size = optical_size(bench);
  TracedView view{bench, shake, Image<TracedRay>(size)};
  const BenchRoom& room = bench.room;
  if (room.wall_tint != Tint{} || room.things_colour > 0 || (room.twin && room.twin->tint != Tint{}))
    view.room_colour.assign(2, Plane(size));
  const Projection projection(bench, size, shake);
  const RoomScenery scenery(bench);
  const Plane shading = panel_shading(bench);
  const Plane columns = column_gains(bench);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      const Point at = projection.seen_at(x, y);
      const double covered = std::clamp(0.5 + depth_in_panel(bench.panel, at) * projection.px_per_width(), 0.0, 1.0);
      const double passed = well_exposed * (1 - bench.lens.vignetting * projection.radius_squared(x, y));
      RoomPoint around;
      if (covered < 1) around = scenery.at(at);
      double room_light = passed * (1 - covered) * around.light;
      if (!view.room_colour.empty()) {
        view.room_colour[0](x, y) = static_cast<float>(room_light * (around.tint.red - 1));
        view.room_colour[1](x, y) = static_cast<float>(room_light * (around.tint.blue - 1));
      }
      const Point source = covered > 0 ? at : around.mirrors;
      const Point on_screen{source.x + 0.5, source.y * bench.panel.aspect + 0.5};
      double gain = passed * around.mirrored;
      if (covered > 0) {
        const int column = std::clamp(static_cast<int>(on_screen.x * columns.width()), 0, columns.width() - 1);
        gain = passed * covered * sample_screen(shading, on_screen) * columns(column, 0);
        if (bench.lens.moire > 0) gain *= 1 + bench.lens.moire * moire_at(on_screen);
        room_light += passed * covered * scenery.reflection_at(on_screen);
      }
      view.rays(x, y) = {static_cast<float>(on_screen.x), static_cast<float>(on_screen.y), static_cast<float>(gain),
                         static_cast<float>(room_light)};
    }
  }
  for (Plane& colour : view.room_colour) defocus(bench.lens, colour);
  return view;
}

std::vector<Plane> in_colour(Plane green, const TracedView& view, double room_gain, Tint cast) {
  std::vector<Plane> planes;
  planes.push_back(std::move(green));
  if (view.room_colour.empty() && cast == Tint{}) return planes;
  planes.resize(3, planes.front());
  for (const std::size_t i : {0, 1}) {
    cv::Mat light = as_matrix(planes[2 * i]);
    if (!view.room_colour.empty()) cv::scaleAdd(as_matrix(view.room_colour[i]), room_gain, light, light);
    light *= i == 0 ? cast.red : cast.blue;
  }
  return planes;
}

}  // namespace

Plane widely_blurred(const Plane& image, double sigma) {
  constexpr double coarse_sigma_px = 3;
  const int width = static_cast<int>(coarse_sigma_px / sigma);
  cv::Mat coarse;
  cv::resize(as_matrix(image), coarse, {width, width * image.height() / image.width() + 1}, 0, 0, cv::INTER_AREA);
  cv::GaussianBlur(coarse, coarse, {}, coarse_sigma_px);
  Plane blurred(image.size());
  cv::resize(coarse, as_matrix(blurred), as_matrix(blurred).size());
  return blurred;
}

std::array<Point, 4> screen_corners(const PhotoBench& bench, const BenchShot& shot) {
  const Projection projection(bench, bench.sensor.size, shot.shake);
  const double half_height = 0.5 / bench.panel.aspect;
  return {projection.pixel_that_sees({-0.5, -half_height}), projection.pixel_that_sees({0.5, -half_height}),
          projection.pixel_that_sees({0.5, half_height}), projection.pixel_that_sees({-0.5, half_height})};
}

std::vector<Plane> optical_colours(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot) {
  // Tracing is half the cost of a photo, and most photos are taken from where the last one was.
  thread_local TracedView view;
  if (!view.serves(bench, shot.shake)) view = traced_view(bench, shot.shake);
  const double stops = shot.iso / 100 * std::pow(5.6 / shot.f_number, 2) * (1 + shot.aperture_error);
  const auto screen_gain = static_cast<float>(stops / reference_light_s);
  const auto leakage_s = static_cast<float>(shot.exposure.count() / bench.panel.contrast);
  float room_gain = 1;
  if (bench.room.stated_at_iso)
    room_gain = static_cast<float>(stops * shot.exposure.count() * 100 / *bench.room.stated_at_iso);
  Plane image(view.rays.size());
  std::ranges::transform(view.rays.pixels(), image.pixels().begin(), [&](const TracedRay& ray) {
    const float from_room = room_gain * ray.room_light;
    if (ray.screen_gain == 0) return from_room;
    const float emitted_s = sample_screen(screen_light_s, {ray.screen_x, ray.screen_y}) + leakage_s;
    return from_room + screen_gain * ray.screen_gain * emitted_s;
  });
  defocus(bench.lens, image);
  add_glare(bench.lens, image);
  add_dust(bench, image);
  if (bench.sensor.stitch != 0) as_matrix(image).colRange(image.width() / 2, image.width()) *= 1 + bench.sensor.stitch;
  return in_colour(std::move(image), view, room_gain, bench.sensor.cast);
}

Plane optical_image(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot) {
  std::vector<Plane> planes = optical_colours(bench, screen_light_s, shot);
  return std::move(planes[planes.size() / 2]);
}

}  // namespace screenproof
