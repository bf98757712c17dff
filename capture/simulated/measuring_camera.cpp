#include "capture/simulated/measuring_camera.hpp"

#include <algorithm>
#include <cmath>
#include <random>

#include "capture/simulated/dng_writer.hpp"

namespace screenproof {
namespace {

constexpr int black_count = 512;
constexpr int white_count = 16383;
constexpr double signal_counts = white_count - black_count;
constexpr double screen_aspect = 16.0 / 9;
constexpr double camera_roll_rad = 0.012;
constexpr double hot_pixel_counts_per_second = 900;
constexpr Seconds first_of_2026{1'767'225'600};

Point middle_of_frame(const MeasuringCamera& camera) {
  return {(camera.size.width - 1) / 2.0, (camera.size.height - 1) / 2.0};
}

// The scene through the lens. Edges are averaged over a square two sites wide, as by a low-pass filter.
Image<Vector3> lens_image(const MeasuringCamera& camera, const Scene& scene) {
  constexpr int edge_samples = 8;
  constexpr double edge_contrast = 1.1;
  const Point middle = middle_of_frame(camera);
  const double screen_width_px = camera.screen_fill * camera.size.width;
  const Point right{std::cos(camera_roll_rad), std::sin(camera_roll_rad)};
  const auto trace = [&](double x, double y) {
    const Point seen = Point{x, y} - middle;
    Point ideal = seen;
    for (int i = 0; i < 3; ++i) ideal = seen * (1 / (1 + camera.distortion * dot(ideal, ideal) / dot(middle, middle)));
    const Xyz xyz =
        scene({0.5 + dot(right, ideal) / screen_width_px, 0.5 + cross(right, ideal) * screen_aspect / screen_width_px});
    return Vector3{xyz.x, xyz.y, xyz.z};
  };
  Image<Vector3> sharp(camera.size);
  for (int y = 0; y < sharp.height(); ++y) {
    for (int x = 0; x < sharp.width(); ++x) sharp(x, y) = trace(x, y);
  }
  Image<Vector3> soft = sharp;
  for (int y = 1; y + 1 < sharp.height(); ++y) {
    for (int x = 1; x + 1 < sharp.width(); ++x) {
      const auto [darkest, brightest] =
          std::minmax({sharp(x - 1, y - 1)[1], sharp(x + 1, y - 1)[1], sharp(x - 1, y + 1)[1], sharp(x + 1, y + 1)[1]});
      if (brightest <= darkest * edge_contrast) continue;
      soft(x, y) = {};
      for (int i = 0; i < edge_samples * edge_samples; ++i) {
        // Each sample has a row and a column of its own, which resolves an edge's position finely.
        const int transposed = i % edge_samples * edge_samples + i / edge_samples;
        const auto offset = [](int index) { return (2.0 * index + 1) / (edge_samples * edge_samples) - 1; };
        const Vector3 xyz = trace(x + offset(i), y + offset(transposed));
        for (std::size_t c = 0; c < 3; ++c) soft(x, y)[c] += xyz[c] / (edge_samples * edge_samples);
      }
    }
  }
  return soft;
}

// Light at each sensor site in its own colour, as signal for an exposure of 1.
Plane sensor_light(const MeasuringCamera& camera, const Scene& scene, double f_number) {
  constexpr Vector3 shading_by_colour{1.08, 1, 0.94};
  const Matrix3 signal_from_xyz = multiply(camera.response, inverse(xyz_from_rgb(bt2020_primaries)));
  const Point middle = middle_of_frame(camera);
  const double corner_loss = camera.vignetting * std::sqrt(4 / std::max(f_number, 2.0));
  const Image<Vector3> image = lens_image(camera, scene);

  Plane light(camera.size);
  Vector3 mean{};
  for (int y = 0; y < camera.size.height; ++y) {
    for (int x = 0; x < camera.size.width; ++x) {
      const Point seen = Point{1.0 * x, 1.0 * y} - middle;
      const int colour = sensor_colour_at(SensorLayout::rggb, x, y);
      const double loss = corner_loss * shading_by_colour[colour] * dot(seen, seen) / dot(middle, middle);
      light(x, y) = static_cast<float>(std::max(multiply(signal_from_xyz, image(x, y))[colour], 0.0) * (1 - loss));
      mean[colour] += light(x, y) * (colour == 1 ? 2.0 : 4.0) / static_cast<double>(light.pixels().size());
    }
  }
  for (int y = 0; y < camera.size.height; ++y) {
    for (int x = 0; x < camera.size.width; ++x) {
      light(x, y) += static_cast<float>(camera.stray_light * mean[sensor_colour_at(SensorLayout::rggb, x, y)]);
    }
  }
  return light;
}

double clipping_count(const MeasuringCamera& camera, std::size_t site) {
  constexpr std::size_t columns_in_ramp = 64;
  const double earliness = static_cast<double>(site % camera.size.width % columns_in_ramp) / columns_in_ramp;
  return black_count + signal_counts * camera.clipping_part * (1 - camera.clipping_spread * earliness);
}

void add_bad_pixels(Image<std::uint16_t>& counts, const MeasuringCamera& camera, double dark_time_s) {
  std::mt19937 random(1);
  const std::span<std::uint16_t> pixels = counts.pixels();
  for (int i = 0; i < camera.hot_pixels; ++i) {
    std::uint16_t& count = pixels[random() % pixels.size()];
    count = static_cast<std::uint16_t>(
        std::min(count + (i + 1) * hot_pixel_counts_per_second * dark_time_s, clipping_count(camera, 0)));
  }
  for (int i = 0; i < camera.dead_pixels; ++i) pixels[random() % pixels.size()] = black_count;
}

}  // namespace

std::string measuring_photo(const MeasuringCamera& camera, const Scene& scene, const MeasuringShot& shot) {
  const auto in_whole_stops = [](double marked) { return std::exp2(std::round(std::log2(marked))); };
  const double time_s = in_whole_stops(shot.exposure.count());
  const double gain = shot.iso / 100 * std::pow(1 - camera.iso_error, std::log2(shot.iso / 100));
  const double exposure = time_s * gain / in_whole_stops(shot.f_number * shot.f_number);
  const double dark_counts = black_count + camera.black_error + camera.dark_current * time_s * gain;
  const Plane light = sensor_light(camera, scene, shot.f_number);

  Dng dng{.counts = Image<std::uint16_t>(camera.size),
          .black_level = black_count,
          .white_level = white_count,
          .settings = {.make = "Simulated",
                       .model = "measuring camera",
                       .serial_number = camera.serial_number,
                       .exposure = shot.exposure,
                       .iso = shot.iso,
                       .f_number = shot.f_number,
                       .focal_length_mm = 50,
                       .taken_at = first_of_2026 + std::chrono::hours(12)}};
  std::mt19937 random(shot.seed);
  std::normal_distribution<double> normal;
  for (std::size_t i = 0; i < light.pixels().size(); ++i) {
    const double linear = std::min(light.pixels()[i] * exposure, 2.0);
    const double photon_variance = linear * gain / camera.full_well_electrons * signal_counts * signal_counts;
    const double count = dark_counts + signal_counts * linear * (1 - camera.compression * linear) +
                         normal(random) * std::sqrt(photon_variance + camera.read_noise * camera.read_noise);
    dng.counts.pixels()[i] = static_cast<std::uint16_t>(std::lround(std::clamp(count, 0.0, clipping_count(camera, i))));
  }
  add_bad_pixels(dng.counts, camera, time_s * gain);
  return encode_dng(dng);
}

}  // namespace screenproof
