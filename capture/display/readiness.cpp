#include "capture/display/readiness.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "capture/display/variable_refresh.hpp"

namespace screenproof {
namespace {

Check ready(std::string id, std::string message) {
  return {.id = std::move(id), .status = Status::pass, .message = std::move(message)};
}

Check not_ready(std::string id, std::string message) {
  return {.id = std::move(id), .status = Status::warn, .message = std::move(message)};
}

std::optional<RefreshRange> range_of(const std::optional<Edid>& edid) {
  if (!edid) return std::nullopt;
  return choose_refresh_range(*edid);
}

Check check_desktop(const DisplayInfo& display, const std::optional<Edid>& edid) {
  std::string mode = fmt::format("\"{}\" is driven at {}x{}", display.name, display.size.width, display.size.height);
  if (display.mode_rate_hz > 0) mode += fmt::format(" and {:g} Hz", display.mode_rate_hz);
  std::vector<std::string> changes;
  if (display.drawn_in_software) {
    changes.emplace_back("Frames are drawn in software: install the graphics card's Vulkan driver, or use --kms");
  }
  if (!edid && !display.simulated) changes.emplace_back("Its EDID was not found: give --edid FILE");
  if (edid && edid->native_resolution && edid->native_resolution->value != display.size) {
    const PixelSize native = edid->native_resolution->value;
    changes.push_back(fmt::format("Choose its native {}x{}, unrotated", native.width, native.height));
  }
  const std::optional<RefreshRange> range = range_of(edid);
  if (range && range->proves_variable_refresh() && is_too_fast_for_mode(Seconds(1.0 / range->max_hz), display)) {
    changes.push_back(fmt::format("It can do {} Hz. {}", range->max_hz, faster_mode_advice(display)));
  }
  if (changes.empty()) return ready("desktop", mode);
  return not_ready("desktop", fmt::format("{}. {}", mode, join(changes, ". ")));
}

// Within the monitor's range, and as far as can be from a whole number of the mode's periods, where a fixed refresh
// would look the same.
double telling_rate_hz(const DisplayInfo& display, const std::optional<RefreshRange>& range) {
  constexpr double usual_min_hz = 48;
  constexpr double usual_mode_hz = 60;
  double min_hz = usual_min_hz;
  if (range) min_hz = range->min_hz;
  double mode_hz = display.mode_rate_hz;
  if (mode_hz <= 0) mode_hz = usual_mode_hz;
  constexpr double best_periods = 1.4;
  constexpr double fewest_periods = 1.15;
  return std::min(std::max(mode_hz / best_periods, min_hz + 1), mode_hz / fewest_periods);
}

Check check_variable_refresh(PatternDisplay& display, const std::optional<Edid>& edid, Operator& person, Clock& clock) {
  constexpr Seconds watched{3};  // A driver turns it on only after some frames.
  const DisplayInfo info = display.info();
  const Frame gray{.background = gray_code(127), .duration = Seconds(1 / telling_rate_hz(info, range_of(edid)))};
  display.show({.name = "gray", .size = info.size, .frame = [gray](std::size_t) { return gray; }});
  count_down(person, clock, watched, "Watching the refresh");
  const Premise premise = display.variable_refresh();
  if (is_in_doubt(premise)) return not_ready(premise.id, premise.message);
  return ready(premise.id, premise.message);
}

Check check_hdr(const DisplayInfo& display, const std::optional<Edid>& edid) {
  if (edid && !edid->supports_pq) {
    return not_ready("hdr", "The monitor's EDID does not declare HDR10. Turn HDR on in its menu, if it has it");
  }
  if (!display.offers_hdr10) return not_ready("hdr", "HDR10 patterns cannot be shown. " + display.hdr_obstacle);
  return ready("hdr", "HDR10 patterns can be shown, with their metadata");
}

}  // namespace

std::vector<Check> check_display_readiness(PatternDisplay& display, const std::optional<Edid>& edid, Operator& person,
                                           Clock& clock) {
  const DisplayInfo info = display.info();
  return {check_desktop(info, edid), check_variable_refresh(display, edid, person, clock), check_hdr(info, edid)};
}

}  // namespace screenproof
