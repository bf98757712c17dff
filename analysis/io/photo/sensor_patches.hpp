#pragma once

// Small samples of a sensor's counts, with their noise, which binning averages away. Levels are in counts above the
// black level that the file states.

#include <array>

#include "analysis/io/photo/binning.hpp"

namespace screenproof {

struct SensorPatch {
  std::array<double, 3> level{};     // Red, green and blue.
  std::array<double, 3> variance{};  // Of one sample, with any smooth shading taken out.
  bool is_constant = false;          // A decoder's padding, or clipped: a sensor is never without noise.
  bool has_constant_line = false;    // The same of one row or column, so it may be partly so.
};

// An even grid over the picture. Empty if the picture is tiny.
Image<SensorPatch> sample_picture(const SensorData& sensor);

// Patches along the margin at the left of the picture, and along that above it, with no variance. Either may be empty.
std::array<std::vector<SensorPatch>, 2> sample_margins(const SensorData& sensor);

}  // namespace screenproof
