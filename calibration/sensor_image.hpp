#pragma once

// One file from the instrument, and the corrections that apply to a single file.

#include <cstdint>
#include <optional>
#include <vector>

#include "analysis/io/photo/photo.hpp"
#include "calibration/profile.hpp"

namespace screenproof {

// The values of a mask of flaws.
constexpr std::uint8_t saturated_pixel = 1;
constexpr std::uint8_t missing_pixel = 2;  // The instrument gave no number; the signal holds 0.

// Of the signal at which it clips. Above this a sensor may already be bending toward saturation.
constexpr float highest_trusted_signal = 0.9F;
// That margin still holds for a sensor that clips above this signal, so it counts as reaching the white level.
constexpr double early_clipping_signal = 0.95;
// No sensor is known to clip under 0.6. A lower level is not taken for clipping.
constexpr double lowest_clipping_signal = 0.45;

struct SensorImage {
  InputFile file;
  Instrument instrument;
  CameraSettings settings;  // A camera's has its exposure.
  int binning = 1;
  Channels signal;
  Mask flaws;
  double clipping_signal = 1;  // As far as this file shows.

  PixelSize size() const { return flaws.size(); }
};

// A camera's RAW file or a colourimeter's map. Anything else is an InputError.
SensorImage read_sensor_image(const Path& path);

// Throws an InputError, which says that `expected` belongs to `owner`, unless the image is from that instrument.
void require_instrument(const SensorImage& image, const Instrument& expected, std::string_view owner);

// Each takes the mean of its sound neighbours.
void repair_bad_pixels(SensorImage& image, const std::vector<int>& bad_pixels);

// Checks the instrument, repairs bad pixels, marks what is near saturation, and subtracts the dark frame.
SensorImage read_corrected(const Path& path, const Profile& profile);

}  // namespace screenproof
