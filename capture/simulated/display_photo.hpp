#pragma once

#include <string>

#include "capture/simulated/box_photos.hpp"
#include "capture/simulated/simulated_camera.hpp"
#include "capture/simulated/simulated_display.hpp"

namespace screenproof {

// What the simulated camera records of the very frames that the simulated display shows, which are gray boxes on
// black. Of `scene` it takes the bench, the drive, the brightness, and the timing's jitter and fixed refresh.
std::string photograph_display(const SimulatedDisplay& display, const BoxScene& scene,
                               const SimulatedExposure& exposure);

}  // namespace screenproof
