#pragma once

// Whether the computer drives the monitor with variable refresh. No one interface tells, so several signs are weighed.
// It is confirmed by the times at which frames reach the screen, or by the kernel. That no sign speaks against it
// confirms nothing: GNOME 43 has no variable refresh, and its Mesa reports no times.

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

// The mode's rate is the fastest that the display will refresh at, with or without variable refresh.
bool is_too_fast_for_mode(Seconds frame_duration, const DisplayInfo& display);
// How to get a faster mode: a sentence without its full stop.
std::string faster_mode_advice(const DisplayInfo& display);

// The premise `variable-refresh`. Unless it holds, its message says how to turn it on. `frames` are recent ones of one
// pattern. `operator_confirms` settles only what nothing else tells.
Premise variable_refresh_premise(const DisplayInfo& display, const KernelRefreshState& kernel,
                                 const std::vector<FrameRecord>& frames, bool operator_confirms = false);

inline bool is_in_doubt(const Premise& premise) {
  return premise.basis == Basis::unknown || premise.basis == Basis::contradicted;
}

}  // namespace screenproof
