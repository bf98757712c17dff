#pragma once

// The files that the simulated measuring camera and a perfect reference meter give on the simulated display.

#include <string_view>

#include "analysis/io/file.hpp"
#include "capture/simulated/measuring_camera.hpp"

namespace screenproof {

// The simulated display in a dark room, showing this pattern of the catalogue.
Scene display_scene(std::string_view pattern);

// What `calibrate` reads. With `extra_patches` there are more than the four colours.
void write_calibration_photos(const Path& folder, const MeasuringCamera& camera, bool extra_patches = true);

// Photos of other patterns, to read with the profile; the dark ones are bracketed. Returns the true light at each
// one's centre, by name.
Value write_trial_photos(const Path& folder, const MeasuringCamera& camera);

// Both, the second in the subfolder `display`, and truth.json. `folder` must be empty or new.
void simulate_calibration_folder(const Path& folder, const MeasuringCamera& camera);

}  // namespace screenproof
