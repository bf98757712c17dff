#pragma once

// One image of light from the bracketed exposures of a scene.

#include <cstddef>
#include <string>
#include <vector>

#include "calibration/sensor_image.hpp"

namespace screenproof {

constexpr std::size_t max_bracket_files = 7;

struct MergedLight {
  // The signal is now light for each unit of exposure, in the instrument's own colours. A pixel has a flaw only if
  // it had one in every file. The file and settings are those of the shortest exposure.
  SensorImage image;
  std::vector<InputFile> files;
  double spot_noise = 0;                // In the same unit, for a dark spot.
  std::vector<std::string> unmeasured;  // Settings that the calibration did not cover.
  std::string problem;                  // If the exposures disagree: how to retake them.
};

// Each pixel is the sum of its unclipped signals over the sum of their exposures, which suits photon noise best.
MergedLight merge_exposures(const std::vector<Path>& files, const Profile& profile);

}  // namespace screenproof
