#pragma once

#include <functional>
#include <memory>

#include "capture/camera/camera.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// Opens a tethered camera under a watchdog, and returns once it can be fired.
std::unique_ptr<Camera> connect_camera(const std::function<std::unique_ptr<Camera>()>& open, Operator& person,
                                       Clock& clock);

}  // namespace screenproof
