#pragma once

#include <string>

#include "capture/display/variable_refresh.hpp"

namespace screenproof {

// Only reads. `connector` is named as under /sys/class/drm, such as "card0-DP-1".
KernelRefreshState read_kernel_refresh_state(const std::string& connector);

}  // namespace screenproof
