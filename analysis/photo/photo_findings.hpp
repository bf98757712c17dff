#pragma once

// What the outcomes of both photographic tests have in common. It holds no photo's pixels, so it is cheap to keep.

#include <optional>
#include <string_view>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {

// What a result says about one photo.
struct PhotoRecord {
  InputFile file;
  PhotoFormat format{};
  PixelSize full_size;
  CameraSettings settings;
  bool has_preview = false;
  std::optional<Corners> corners;  // In the pixels of the upright file. Nothing where no screen was found.
};

struct PhotoFindings {
  std::vector<Check> checks;  // Those of the display first, then those of the photos.
  std::vector<Premise> premises;
  std::vector<PhotoRecord> photos;
  std::optional<int> recommended_iso;  // Only where another ISO would mend the gray level.

  Verdict verdict() const;
  const Check* find_check(std::string_view id) const;
  // Whether any photo came from the simulator.
  bool simulated() const;
};

}  // namespace screenproof
