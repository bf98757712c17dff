#include "calibration/dark_frame.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "calibration/grid.hpp"
#include "calibration/retake.hpp"

namespace screenproof {
namespace {

// Along the frame's longer side. Dark current varies slowly across a sensor, and large cells average the noise away.
constexpr int dark_grid_cells = 16;
// A cell brighter than this holds light, not dark current.
constexpr double brightest_dark_signal = 0.005;   // Of saturation, for a camera.
constexpr double brightest_dark_luminance = 0.5;  // cd/m2, for a colourimeter's maps.
// Of saturation. It keeps a frame with hardly any noise from having every uneven pixel called hot.
constexpr double faintest_hot_signal = 0.0005;
// The noise floor is stated for a spot this small, so it holds for any larger one.
constexpr double smallest_spot_pixels = 25;
// The longest frame over the shortest. With less, the noise would decide the slope.
constexpr double least_time_ratio = 2;

struct DarkFrame {
  double time_s = 0;  // At the model's ISO.
  Channels cells;
};

double dark_time_s(const CameraSettings& settings, const DarkModel& dark) {
  return settings.exposure.value_or(Seconds(0)).count() * settings.iso.value_or(dark.iso) / dark.iso;
}

// Dark current changes with the sensor's temperature, and a light leak looks just like it. So three standard
// deviations take in all that is subtracted for it, and too much can never make a black pass.
double doubt_about(const Channels& subtracted) {
  float largest = 0;
  for (const Plane& cells : subtracted) {
    for (const float cell : cells.pixels()) largest = std::max(largest, cell);
  }
  return largest / noise_deviations;
}

// A straight line against time through each cell. Returns the rms distance of the cells from their lines, which
// takes in any drift of the black level between shots.
double fit_lines(const std::vector<DarkFrame>& frames, DarkModel& dark) {
  std::vector<double> times;
  for (const DarkFrame& frame : frames) times.push_back(frame.time_s);
  const double mean_time = mean(times);
  const auto [shortest, longest] = std::minmax_element(times.begin(), times.end());
  const bool slope_is_known = *longest > least_time_ratio * *shortest;
  double time_variation = 0;
  for (const double time : times) time_variation += (time - mean_time) * (time - mean_time);

  std::vector<double> residuals;
  for (std::size_t c = 0; c < 3; ++c) {
    dark.offset[c] = dark.per_second[c] = Plane(frames[0].cells[c].size());
    for (std::size_t i = 0; i < dark.offset[c].pixels().size(); ++i) {
      double level = 0;
      double slope = 0;
      for (const DarkFrame& frame : frames) {
        level += frame.cells[c].pixels()[i] / static_cast<double>(frames.size());
        if (slope_is_known) slope += frame.cells[c].pixels()[i] * (frame.time_s - mean_time) / time_variation;
      }
      dark.offset[c].pixels()[i] = static_cast<float>(level - slope * mean_time);
      dark.per_second[c].pixels()[i] = static_cast<float>(slope);
      for (const DarkFrame& frame : frames) {
        residuals.push_back(frame.cells[c].pixels()[i] - level - slope * (frame.time_s - mean_time));
      }
    }
  }
  if (slope_is_known) return root_mean_square(residuals);
  // Frames of one exposure time cannot tell the current from the offset.
  return std::hypot(root_mean_square(residuals), doubt_about(dark.offset));
}

}  // namespace

void fit_dark(const std::vector<Path>& files, Profile& profile) {
  const bool is_camera = profile.instrument.is_camera;
  const PixelSize grid = grid_size(profile.instrument.working_size, dark_grid_cells);
  double brightest_dark = brightest_dark_luminance;
  if (is_camera) brightest_dark = brightest_dark_signal;
  DarkModel dark;
  std::vector<DarkFrame> frames;
  double pixel_noise = 0;
  for (const Path& file : files) {
    SensorImage image = read_sensor_image(file);
    require_instrument(image, profile.instrument, "the calibration");
    if (frames.empty()) dark.iso = image.settings.iso.value_or(1);
    const std::string advice =
        fmt::format("{} is not dark. Cap the lens, cover the viewfinder, and retake it", text_of(file.filename()));
    const double gain = std::max(1.0, image.settings.iso.value_or(dark.iso) / dark.iso);
    for (const Plane& channel : image.signal) {
      pixel_noise = std::max(pixel_noise, spread_of(channel).deviation / gain);
      if (is_camera) add_outliers(channel, faintest_hot_signal, profile.bad_pixels, advice);
    }
    repair_bad_pixels(image, profile.bad_pixels);

    DarkFrame& frame = frames.emplace_back(DarkFrame{.time_s = dark_time_s(image.settings, dark)});
    for (std::size_t c = 0; c < 3; ++c) {
      frame.cells[c] = cell_means(image.signal[c], grid);
      const std::span<const float> cells = frame.cells[c].pixels();
      if (*std::max_element(cells.begin(), cells.end()) > brightest_dark) throw RetakeNeeded(advice);
    }
  }
  const double drift = fit_lines(frames, dark);
  dark.spot_noise = std::hypot(pixel_noise / std::sqrt(smallest_spot_pixels), drift);
  profile.dark = std::move(dark);
}

void subtract_dark(SensorImage& image, const DarkModel& dark) {
  if (dark.offset[0].empty()) return;
  const auto time_s = static_cast<float>(dark_time_s(image.settings, dark));
  for (std::size_t c = 0; c < 3; ++c) {
    Plane cells = dark.offset[c];
    for (std::size_t i = 0; i < cells.pixels().size(); ++i)
      cells.pixels()[i] += time_s * dark.per_second[c].pixels()[i];
    const Plane level = expanded(cells, image.size());
    const std::span<float> signal = image.signal[c].pixels();
    for (std::size_t i = 0; i < signal.size(); ++i) signal[i] -= level.pixels()[i];
  }
}

double spot_noise_at(const DarkModel& dark, const CameraSettings& settings) {
  // Noise from before the amplifier grows with the ISO; that from after it does not shrink.
  const double noise = dark.spot_noise * std::max(1.0, settings.iso.value_or(dark.iso) / dark.iso);
  return std::hypot(noise, doubt_about(dark.per_second) * dark_time_s(settings, dark));
}

void add_outliers(const Plane& residual, double least, std::vector<int>& bad_pixels, const std::string& advice) {
  constexpr double outlier_deviations = 8;             // Noise alone takes no pixel of a sensor this far.
  constexpr std::size_t pixels_for_each_bad_one = 20;  // More bad pixels than that are detail in the scene.
  const Spread spread = spread_of(residual);
  const double limit = std::max(least, outlier_deviations * spread.deviation);
  const std::span<const float> pixels = residual.pixels();
  for (std::size_t i = 0; i < pixels.size(); ++i) {
    if (std::abs(pixels[i] - spread.median) > limit) bad_pixels.push_back(static_cast<int>(i));
  }
  std::sort(bad_pixels.begin(), bad_pixels.end());
  bad_pixels.erase(std::unique(bad_pixels.begin(), bad_pixels.end()), bad_pixels.end());
  if (bad_pixels.size() > pixels.size() / pixels_for_each_bad_one) throw RetakeNeeded(advice);
}

}  // namespace screenproof
