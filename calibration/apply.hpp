#pragma once

// From a camera's RAW files, or an imaging colourimeter's maps, to corrected cd/m2 and XYZ.
//
// Stray light is never subtracted: how much of it falls on one spot depends on the pattern, and too large a guess
// would make a black look better than it is. Instead it raises the map's black floor.

#include <vector>

#include "analysis/io/file.hpp"
#include "analysis/photometry/samples/camera_loader.hpp"
#include "calibration/profile.hpp"

namespace screenproof {

// `files` is one exposure or a bracket. Only what every exposure clipped is marked as saturated. Throws an
// InputError for a file from another instrument.
LightMap apply_profile(const Profile& profile, const std::vector<Path>& files);

// Reads the profile that `calibrate` wrote, given as the file or its folder. Throws an InputError if it cannot be used.
CameraLoader camera_loader(const Path& profile);

}  // namespace screenproof
