#pragma once

#include <optional>

#include "analysis/io/file.hpp"
#include "capture/display/pattern_display.hpp"

namespace screenproof {

// The kernel's folder for the monitor that a window is on, such as /sys/class/drm/card0-DP-1, which holds its
// `edid`. It is told by the EDID's name and by the connector's; a panel with no name, by its size and mode. Nothing
// unless exactly one fits.
std::optional<Path> find_connector(const DisplayInfo& display, const Path& drm_folder = "/sys/class/drm");

}  // namespace screenproof
