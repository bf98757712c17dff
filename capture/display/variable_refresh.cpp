#include "capture/display/variable_refresh.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// With variable refresh every frame reaches the screen the same time after it is presented. Without, it waits for
// the next fixed refresh, by anything up to a whole period.
bool frames_wait_for_fixed_refreshes(const DisplayInfo& display, const std::vector<FrameRecord>& frames) {
  constexpr std::size_t fewest_frames = 16;
  constexpr double nearly_top_rate = 0.9;  // Near the top rate, frames queue with variable refresh too.
  constexpr double telling_spread = 0.3;   // Of a refresh period; waiting spreads them over 0.5 to 0.8.
  if (!display.reports_shown_times || display.mode_rate_hz <= 0) return false;
  std::vector<double> delays_s;
  for (const FrameRecord& frame : frames) {
    if (frame.duration.count() * display.mode_rate_hz * nearly_top_rate < 1) return false;
    const Seconds at_least = frame.duration / 2;
    Seconds delay = at_least;
    if (frame.shown) delay = *frame.shown - frame.presented;
    delays_s.push_back(delay.count());
  }
  return delays_s.size() >= fewest_frames &&
         (quantile(delays_s, 0.9) - quantile(delays_s, 0.1)) * display.mode_rate_hz > telling_spread;
}

std::optional<std::string> sign_of_fixed_refresh(const DisplayInfo& display, const KernelRefreshState& kernel,
                                                 const std::vector<FrameRecord>& frames) {
  if (display.drawn_in_software) return "frames are drawn in software, with no graphics driver";
  if (kernel.capable == false) return "the kernel says that this monitor cannot do it on this connection";
  if (kernel.enabled == false) return "the kernel says that it is switched off for this monitor";
  if (frames_wait_for_fixed_refreshes(display, frames)) {
    return fmt::format("frames wait for the fixed {:g} Hz refresh", display.mode_rate_hz);
  }
  return std::nullopt;
}

}  // namespace

bool is_too_fast_for_mode(Seconds frame_duration, const DisplayInfo& display) {
  constexpr double rounding_hz = 1.01;  // The mode's rate is known only to a whole number.
  return display.mode_rate_hz > 0 && 1 / frame_duration.count() > display.mode_rate_hz + rounding_hz;
}

std::optional<std::string> doubt_about_variable_refresh(const DisplayInfo& display, const KernelRefreshState& kernel,
                                                        const std::vector<FrameRecord>& frames) {
  if (std::any_of(frames.begin(), frames.end(),
                  [&](const auto& f) { return is_too_fast_for_mode(f.duration, display); })) {
    return fmt::format(
        "The desktop drives this monitor at {:g} Hz, which is too slow for the pattern. Choose the display's highest "
        "refresh rate in the desktop's settings",
        display.mode_rate_hz);
  }
  const std::optional<std::string> sign = sign_of_fixed_refresh(display, kernel, frames);
  if (!sign) return std::nullopt;
  return fmt::format(
      "Variable refresh does not seem to be on: {}. A failure may then be the computer's, not the display's. Use "
      "DisplayPort, and turn Adaptive-Sync on in the monitor's menu. On Wayland, turn it on in the desktop's display "
      "settings. On X11, add Option \"VariableRefresh\" \"true\" to the Device section of xorg.conf, and use this "
      "monitor alone",
      *sign);
}

}  // namespace screenproof
