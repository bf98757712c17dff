#include "capture/display/variable_refresh.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

enum class ShownTimes { tell_nothing, follow_the_frames, wait_for_fixed_refreshes };

// With variable refresh every frame reaches the screen the same time after it is presented. Without, it waits for
// the next fixed refresh, by anything up to a whole period.
ShownTimes read_shown_times(const DisplayInfo& display, const std::vector<FrameRecord>& frames) {
  constexpr std::size_t fewest_frames = 16;
  constexpr double nearly_top_rate = 0.9;  // Near the top rate, frames queue with variable refresh too.
  constexpr double telling_spread = 0.3;   // Of a refresh period; waiting spreads them over 0.5 to 0.8.
  constexpr double steady_spread = 0.15;
  constexpr double off_the_beat = 0.1;  // Of a period. Frames of whole periods wait alike at a fixed refresh too.
  if (!display.reports_shown_times || display.mode_rate_hz <= 0) return ShownTimes::tell_nothing;
  std::vector<double> delays_s;
  bool would_show_waiting = true;
  for (const FrameRecord& frame : frames) {
    const double periods = frame.duration.count() * display.mode_rate_hz;
    if (periods * nearly_top_rate < 1) return ShownTimes::tell_nothing;
    if (!frame.shown || std::abs(periods - std::round(periods)) < off_the_beat) would_show_waiting = false;
    const Seconds at_least = frame.duration / 2;
    Seconds delay = at_least;
    if (frame.shown) delay = *frame.shown - frame.presented;
    delays_s.push_back(delay.count());
  }
  if (delays_s.size() < fewest_frames) return ShownTimes::tell_nothing;
  const double spread = (quantile(delays_s, 0.9) - quantile(delays_s, 0.1)) * display.mode_rate_hz;
  if (spread > telling_spread) return ShownTimes::wait_for_fixed_refreshes;
  if (would_show_waiting && spread < steady_spread) return ShownTimes::follow_the_frames;
  return ShownTimes::tell_nothing;
}

std::optional<std::string> sign_of_fixed_refresh(const DisplayInfo& display, const KernelRefreshState& kernel,
                                                 ShownTimes times) {
  if (display.drawn_in_software) return "frames are drawn in software, with no graphics driver";
  if (kernel.capable == false) return "the kernel says that this monitor cannot do it on this connection";
  if (kernel.enabled == false) return "the kernel says that it is switched off for this monitor";
  if (display.route == DisplayRoute::kms && !kernel.capable) return "the graphics driver does not offer it";
  if (times == ShownTimes::wait_for_fixed_refreshes) {
    return fmt::format("frames wait for the fixed {:g} Hz refresh", display.mode_rate_hz);
  }
  return std::nullopt;
}

std::string how_to_turn_it_on(const DisplayInfo& display) {
  std::string advice = "Use DisplayPort, and turn Adaptive-Sync on in the monitor's menu";
  if (display.route == DisplayRoute::kms) return advice;
  if (display.route == DisplayRoute::x11) {
    advice +=
        ". Add Option \"VariableRefresh\" \"true\" to the Device section of xorg.conf, and use this monitor alone";
  } else {
    advice += " and in the desktop's display settings. GNOME 43, Debian 12's default desktop, has none on Wayland";
  }
  return advice + ". Or run this from a text console with --kms";
}

Premise refresh_premise(Basis basis, std::string message) { return {"variable-refresh", basis, std::move(message)}; }

}  // namespace

bool is_too_fast_for_mode(Seconds frame_duration, const DisplayInfo& display) {
  constexpr double rounding_hz = 1.01;  // The mode's rate is known only to a whole number.
  return display.mode_rate_hz > 0 && 1 / frame_duration.count() > display.mode_rate_hz + rounding_hz;
}

std::string faster_mode_advice(const DisplayInfo& display) {
  if (display.route == DisplayRoute::kms) return "Choose a faster mode with --mode, or use a faster cable or port";
  return "Choose the display's highest refresh rate in the desktop's settings";
}

Premise variable_refresh_premise(const DisplayInfo& display, const KernelRefreshState& kernel,
                                 const std::vector<FrameRecord>& frames, bool operator_confirms) {
  if (std::any_of(frames.begin(), frames.end(),
                  [&](const auto& f) { return is_too_fast_for_mode(f.duration, display); })) {
    return refresh_premise(Basis::contradicted,
                           fmt::format("This monitor is driven at {:g} Hz, which is too slow for the pattern. {}",
                                       display.mode_rate_hz, faster_mode_advice(display)));
  }
  const ShownTimes times = read_shown_times(display, frames);
  if (const std::optional<std::string> sign = sign_of_fixed_refresh(display, kernel, times)) {
    return refresh_premise(Basis::contradicted, fmt::format("Variable refresh does not seem to be on: {}. {}", *sign,
                                                            how_to_turn_it_on(display)));
  }
  if (times == ShownTimes::follow_the_frames) {
    return refresh_premise(Basis::measured, "Variable refresh is on: frames reach the screen as they are presented");
  }
  if (kernel.capable == true && kernel.enabled == true) {
    return refresh_premise(Basis::stated, "Variable refresh is on, as the kernel says");
  }
  if (operator_confirms) return refresh_premise(Basis::stated, "Variable refresh is on, as --variable-refresh-on says");
  return refresh_premise(
      Basis::unknown,
      fmt::format("Variable refresh cannot be confirmed: neither the kernel nor the graphics driver tells. {}. If the "
                  "monitor's own rate display follows the pattern, add --variable-refresh-on",
                  how_to_turn_it_on(display)));
}

}  // namespace screenproof
