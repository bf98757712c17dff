#pragma once

// Writes real DNG 1.4 files, so that simulated photos take the same path through LibRaw as a camera's.

#include <array>
#include <cstdint>
#include <string>

#include "analysis/core/image.hpp"
#include "analysis/io/photo/photo.hpp"

namespace screenproof {

enum class SensorLayout { rggb, bggr, grbg, gbrg, x_trans, monochrome, linear_rgb };

// 0 for red, 1 for green, 2 for blue. `x` counts samples, of which a linear_rgb pixel has three.
int sensor_colour_at(SensorLayout layout, int x, int y);

struct Dng {
  Image<std::uint16_t> counts;  // Three times as wide as the picture for linear_rgb.
  SensorLayout layout = SensorLayout::rggb;
  int black_level = 0;
  int white_level = 16383;
  std::array<double, 3> neutral{1, 1, 1};  // What the sensor reads for gray, with green at 1.
  double baseline_exposure_stops = 0;
  CameraSettings settings;
  int orientation = 1;      // EXIF's.
  bool compressed = false;  // Lossless JPEG; not for linear_rgb.
  Image<Rgb8> preview;      // Optional.
  int border_columns = 0;   // How many columns at the left of `counts` lie outside the picture.
};

std::string encode_dng(const Dng& dng);

}  // namespace screenproof
