#include "capture/simulated/simulated_meter.hpp"

#include <array>

#include "analysis/io/maps/map.hpp"

namespace screenproof {
namespace {

constexpr Seconds integration_time{0.5};
constexpr double pixel_noise = 0.005;  // Relative, like the next.
constexpr double reading_noise = 0.0005;
constexpr double screen_part_of_width = 0.82;
constexpr double metered_screen_aspect = 16.0 / 9;
constexpr double roll = 0.012;  // Radians.
constexpr double keystone = 0.04;
// A reading is never exactly zero: this is the instrument's own dark signal, in cd/m2.
constexpr double dark_signal = 2e-6;

// Evenly spread, with the given standard deviation. The standard library's distributions differ between systems.
double noise_factor(std::mt19937& random, double deviation) {
  return 1 + deviation * std::sqrt(12.0) * (static_cast<double>(random()) / std::mt19937::max() - 0.5);
}

Point screen_from_image(Point pixel, PixelSize size) {
  const Point centred =
      (pixel - Point{size.width / 2.0, size.height / 2.0}) * (1 / (screen_part_of_width * size.width));
  const Point level =
      Point{centred.x + roll * centred.y, centred.y - roll * centred.x} * (1 / (1 + keystone * centred.x));
  return {0.5 + level.x, 0.5 + level.y * metered_screen_aspect};
}

}  // namespace

LightMap simulated_map(const PanelLight& light, PixelSize size, bool in_colour, std::mt19937& random) {
  // A rotated grid, which gives an edge in any direction four steps.
  constexpr std::array<Point, 4> subpixels{{{-0.375, -0.125}, {0.125, -0.375}, {0.375, 0.125}, {-0.125, 0.375}}};
  LightMap map{.full_size = size, .luminance = Plane(size), .simulated = true};
  if (in_colour) map.x = map.z = Plane(size);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) {
      Xyz sum;
      for (const Point offset : subpixels) {
        const Point on_screen = screen_from_image(Point{x + offset.x, y + offset.y}, size);
        if (!ScreenRect{}.contains(on_screen)) continue;
        const Xyz part = light.at(on_screen);
        sum = {sum.x + part.x, sum.y + part.y, sum.z + part.z};
      }
      const auto seen = [&](double total) {
        return static_cast<float>((total / subpixels.size() + dark_signal) * noise_factor(random, pixel_noise));
      };
      map.luminance(x, y) = seen(sum.y);
      if (!in_colour) continue;
      map.x(x, y) = seen(sum.x);
      map.z(x, y) = seen(sum.z);
    }
  }
  return map;
}

MeterAnswer SimulatedMeter::measure(const MeterRequest& request) {
  MeterAnswer answer{.began = clock_.now()};
  const PanelLight light(panel_, display_.pattern(), clock_.now() - display_.shown_since());
  clock_.sleep_for(integration_time);
  if (!map_size_) {
    const Xyz seen = light.at(request.position);
    answer.reading = Reading{.luminance = (seen.y + dark_signal) * noise_factor(random_, reading_noise)};
    if (seen.y > 0) answer.reading->colour = to_chromaticity(seen);
    return answer;
  }
  // The long series need no colour, which would treble their files.
  const bool hdr = display_.pattern().signal.transfer == Signal::Transfer::pq;
  const bool in_colour = request.pattern != "warm-up" &&
                         (!hdr || request.pattern.starts_with("gray") || request.pattern.ends_with("red") ||
                          request.pattern.ends_with("green") || request.pattern.ends_with("blue"));
  answer.files = {request.scratch / (in_colour ? "map.pcf" : "map.pf")};
  write_file(answer.files[0], lmk_file_bytes(simulated_map(light, *map_size_, in_colour, random_)));
  return answer;
}

}  // namespace screenproof
