#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/image.hpp"
#include "analysis/core/result.hpp"

namespace screenproof {

// An image in absolute units, from an imaging colourimeter or a calibrated camera. Large images are binned as they
// are read, which leaves the mean over a measuring spot unchanged.
struct LightMap {
  std::vector<InputFile> files;  // More than one for a bracketed set.
  std::string format;            // For people, such as "float TIFF".
  PixelSize full_size;
  int binning = 1;  // Pixels of the file along one side of a working pixel.

  // CIE 1931 X, Y and Z in cd/m2. Noise may take them below zero. NaN where the instrument gave no number.
  Plane luminance;
  Plane x;         // Empty in a map of luminance alone.
  Plane z;         // Likewise.
  Mask saturated;  // Non-zero where a working pixel holds a saturated one. Empty if none does.

  std::optional<double> max_luminance;  // Of the file's own pixels, before binning.
  // The least luminance that a spot of this image resolves, given noise and the lens's stray light.
  std::optional<double> black_floor;
  // Stray light only ever adds. So if this is known, a spot under the floor is darker than its reading plus this.
  struct Margin {
    double relative = 0;
    double luminance = 0;
  };
  std::optional<Margin> black_margin;
  std::optional<int> bits;     // The digital resolution, where the file shows it.
  bool may_be_counts = false;  // Whole numbers, in a format that also holds uncalibrated camera images.
  bool simulated = false;
  std::string problem;  // Why nothing in it can be trusted, and how to retake it. It follows the file's name.
  std::vector<std::string> warnings;

  PixelSize size() const { return luminance.size(); }
  bool has_colour() const { return !x.empty(); }
  // The X of "below X" for a spot with this reading, if the reading is under it.
  std::optional<double> floor_for(double reading) const {
    if (!black_floor || !black_margin) return black_floor;
    return std::min(*black_floor, std::max(reading, 0.0) * (1 + black_margin->relative) + black_margin->luminance);
  }
};

}  // namespace screenproof
