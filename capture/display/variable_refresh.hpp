#pragma once

// No interface tells a program for certain that variable refresh is on, so several signs are weighed.

#include <optional>
#include <string>
#include <vector>

#include "capture/display/pattern_display.hpp"

namespace screenproof {

// Empty where the kernel does not tell.
struct KernelRefreshState {
  std::optional<bool> capable;  // The connector's vrr_capable.
  std::optional<bool> enabled;  // VRR_ENABLED of the controller that drives it.
};

// The desktop's mode is the fastest that the display will refresh at, with or without variable refresh.
bool is_too_fast_for_mode(Seconds frame_duration, const DisplayInfo& display);

// Why variable refresh does not seem to be on, and how to turn it on. `frames` are recent ones of one pattern.
std::optional<std::string> doubt_about_variable_refresh(const DisplayInfo& display, const KernelRefreshState& kernel,
                                                        const std::vector<FrameRecord>& frames);

}  // namespace screenproof
