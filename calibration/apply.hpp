#pragma once

// From a camera's RAW files to cd/m2 and XYZ.

#include "analysis/io/file.hpp"
#include "analysis/photometry/camera_loader.hpp"

namespace screenproof {

// Reads the profile that `calibrate` wrote, and throws an InputError if it cannot be used. The loader merges a
// bracketed set, fills in LightMap::black_floor from noise and stray light, marks as saturated only what every
// exposure clipped, and refuses files from another camera.
CameraLoader camera_loader(const Path& profile);

}  // namespace screenproof
