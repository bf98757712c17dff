#pragma once

#include <functional>
#include <vector>

#include "analysis/core/light_map.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// How camera RAW files become maps. Calibration lies above the analysis, so the caller supplies this.
struct CameraLoader {
  // One RAW file, or the bracketed exposures of one pattern. It is called from several threads at once, and throws
  // an InputError for a file from another camera.
  std::function<LightMap(const std::vector<Path>&)> load;
  InputFile profile_file;
  Value profile;               // Recorded in the result: the profile's camera, date and accuracy.
  bool corrects_maps = false;  // The profile is for an imaging colourimeter, and `load` takes its maps.
};

}  // namespace screenproof
