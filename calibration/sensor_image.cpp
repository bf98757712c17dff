#include "calibration/sensor_image.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/maps/map.hpp"
#include "calibration/dark_frame.hpp"

namespace screenproof {
namespace {

// Fixed here, since a profile's bad pixels are counted at this size. The dark frame takes out any pedestal.
constexpr PhotoOptions profile_working_size{.working_side = 900, .black_from_picture = false};

SensorImage from_map(LightMap map) {
  SensorImage image{.file = map.files.at(0),
                    .instrument = {.is_camera = false,
                                   .model = map.has_colour() ? "XYZ" : "luminance",
                                   .full_size = map.full_size,
                                   .working_size = map.size(),
                                   .simulated = map.simulated},
                    .binning = map.binning,
                    .flaws = Mask(map.size())};
  const Plane& y = map.luminance;
  if (map.has_colour()) {
    image.signal = {map.x, y, map.z};
  } else {
    image.signal = {y, y, y};
  }
  const std::span<std::uint8_t> flaws = image.flaws.pixels();
  for (std::size_t i = 0; i < flaws.size(); ++i) {
    if (!map.saturated.empty() && map.saturated.pixels()[i] != 0) flaws[i] = saturated_pixel;
    for (Plane& channel : image.signal) {
      if (std::isfinite(channel.pixels()[i])) continue;
      channel.pixels()[i] = 0;
      flaws[i] = missing_pixel;
    }
  }
  return image;
}

double clipping_signal_of(const SensorLevels& levels) {
  const double signal =
      (levels.clipping_counts - levels.found_black_counts) / (levels.stated_white_counts - levels.found_black_counts);
  if (signal >= lowest_clipping_signal && signal < early_clipping_signal) return signal;
  return 1;
}

SensorImage from_photo(Photo photo) {
  const CameraSettings& settings = photo.settings;
  if (photo.format != PhotoFormat::raw) {
    throw InputError(photo.file.path, fmt::format("is a {} file, whose tone curve hides how much light there was. Set "
                                                  "the camera to RAW and retake it",
                                                  name_of(photo.format)));
  }
  if (!settings.exposure || *settings.exposure <= Seconds(0)) {
    throw InputError(photo.file.path,
                     "does not give its exposure time. Use the file as the camera wrote it, and a "
                     "timed shutter, not Bulb");
  }
  const Instrument camera{.make = settings.make,
                          .model = settings.model,
                          .serial_number = settings.serial_number,
                          .focal_length_mm = settings.focal_length_mm,
                          .full_size = photo.full_size,
                          .working_size = photo.size(),
                          .simulated = settings.simulated()};
  for (std::uint8_t& flaw : photo.clipped.pixels()) flaw = flaw != 0 ? saturated_pixel : 0;
  return {photo.file,
          camera,
          settings,
          photo.binning,
          std::move(photo.channels),
          std::move(photo.clipped),
          clipping_signal_of(photo.levels)};
}

// The level can change with the ISO, so the file's own counts too.
void mark_near_saturation(SensorImage& image, const ExposureModel& model) {
  const float highest =
      highest_trusted_signal * static_cast<float>(std::min(image.clipping_signal, model.clipping_signal));
  const std::span<std::uint8_t> flaws = image.flaws.pixels();
  for (const Plane& channel : image.signal) {
    for (std::size_t i = 0; i < flaws.size(); ++i) {
      if (channel.pixels()[i] > highest) flaws[i] = saturated_pixel;
    }
  }
}

}  // namespace

SensorImage read_sensor_image(const Path& path) {
  if (std::optional<LightMap> map = read_map(path)) return from_map(std::move(*map));
  return from_photo(read_photo(path, profile_working_size));
}

void require_instrument(const SensorImage& image, const Instrument& expected, std::string_view owner) {
  constexpr double focal_length_tolerance = 0.03;  // Relative: a zoom lens reports its position only roughly.
  const Instrument& found = image.instrument;
  const bool serials_differ =
      !found.serial_number.empty() && !expected.serial_number.empty() && found.serial_number != expected.serial_number;
  if (found.is_camera != expected.is_camera || found.make != expected.make || found.model != expected.model ||
      serials_differ) {
    throw InputError(image.file.path, fmt::format("is from {}, but {} is for {}. Each camera needs its own calibration",
                                                  found.name(), owner, expected.name()));
  }
  if (found.full_size != expected.full_size || found.working_size != expected.working_size) {
    throw InputError(image.file.path,
                     fmt::format("has {}x{} pixels, but {} is for {}x{}. Use the same image size and crop, with "
                                 "automatic rotation off",
                                 found.full_size.width, found.full_size.height, owner, expected.full_size.width,
                                 expected.full_size.height));
  }
  if (found.focal_length_mm && expected.focal_length_mm &&
      std::abs(*found.focal_length_mm / *expected.focal_length_mm - 1) > focal_length_tolerance) {
    throw InputError(image.file.path, fmt::format("was taken at {:g} mm, but {} is for {:g} mm. Each lens and zoom "
                                                  "setting needs its own calibration",
                                                  *found.focal_length_mm, owner, *expected.focal_length_mm));
  }
}

void repair_bad_pixels(SensorImage& image, const std::vector<int>& bad_pixels) {
  const auto [width, height] = image.size();
  for (const int index : bad_pixels) {
    const int bad_x = index % width;
    const int bad_y = index / width;
    std::array<float, 3> sum{};
    float count = 0;
    std::uint8_t flaw = 0;
    for (int y = std::max(bad_y - 1, 0); y <= std::min(bad_y + 1, height - 1); ++y) {
      for (int x = std::max(bad_x - 1, 0); x <= std::min(bad_x + 1, width - 1); ++x) {
        if (std::binary_search(bad_pixels.begin(), bad_pixels.end(), y * width + x)) continue;
        for (std::size_t c = 0; c < sum.size(); ++c) sum[c] += image.signal[c](x, y);
        flaw = std::max(flaw, image.flaws(x, y));
        ++count;
      }
    }
    for (std::size_t c = 0; c < sum.size(); ++c) image.signal[c](bad_x, bad_y) = sum[c] / std::max(count, 1.0F);
    if (count == 0) flaw = missing_pixel;
    image.flaws(bad_x, bad_y) = flaw;
  }
}

SensorImage read_corrected(const Path& path, const Profile& profile) {
  SensorImage image = read_sensor_image(path);
  require_instrument(image, profile.instrument, "the calibration");
  repair_bad_pixels(image, profile.bad_pixels);
  if (image.instrument.is_camera) mark_near_saturation(image, profile.exposure);
  subtract_dark(image, profile.dark);
  return image;
}

}  // namespace screenproof
