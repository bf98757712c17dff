#pragma once

// Sorts the files of a calibration folder by their names, and reads the reference meter's readings.

#include <cstddef>
#include <string>
#include <vector>

#include "analysis/io/file.hpp"
#include "calibration/colour_fit.hpp"

namespace screenproof {

constexpr std::size_t max_calibration_images = 300;
constexpr std::size_t max_series_images = 60;

struct PatchFiles {
  ReferencePatch patch;     // Without the instrument's light.
  std::vector<Path> files;  // One exposure, or a bracket.
};

struct CalibrationFolder {
  std::vector<Path> darks;        // dark-NN
  std::vector<Path> series;       // linearity-NN
  std::vector<Path> flats;        // flat-NN
  std::vector<Path> screen;       // screen, or its bracket screen-expN
  std::vector<Path> stray_light;  // stray-light, or its bracket
  std::vector<PatchFiles> patches;
  Path readings;
  bool simulated_readings = false;
  std::vector<std::string> unused;  // Each with the reason.
};

// Throws an InputError unless at least one patch has both a photo and a reading.
CalibrationFolder read_calibration_folder(const Path& folder);

}  // namespace screenproof
