#include "capture/simulated/simulated_camera.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "capture/camera/setting_values.hpp"

namespace screenproof {
namespace {

CameraSetting setting_of(std::string value, std::string_view choices) {
  const std::vector<std::string_view> words = split(choices, ' ');
  return {std::move(value), {words.begin(), words.end()}};
}

CameraSetting shutter_speeds() {
  CameraSetting setting{.value = "0.125"};
  for (int thirds = -39; thirds <= 15; ++thirds)
    setting.choices.push_back(fmt::format("{:.3g}", std::exp2(thirds / 3.0)));
  return setting;
}

}  // namespace

SimulatedCamera::SimulatedCamera(Clock& clock, Render render)
    : clock_(clock),
      render_(std::move(render)),
      settings_{{"shutterspeed", shutter_speeds()},
                {"f-number", setting_of("f/4", "f/2.8 f/4 f/5.6 f/8 f/11 f/16 f/22")},
                {"iso", setting_of("800",
                                   "50 64 80 100 125 160 200 250 320 400 500 640 800 1000 1250 1600 2000 2500 3200 "
                                   "4000 5000 6400")},
                {"whitebalance", setting_of("Automatic", "Automatic Daylight Cloudy")},
                {"imagequality", setting_of("JPEG", "JPEG RAW")}} {}

std::optional<CameraSetting> SimulatedCamera::setting(const std::string& name) {
  const auto found = settings_.find(name);
  if (found == settings_.end()) return std::nullopt;
  return found->second;
}

void SimulatedCamera::change_setting(const std::string& name, const std::string& value) {
  const std::vector<std::string> choices = setting(name).value_or(CameraSetting{}).choices;
  if (std::find(choices.begin(), choices.end(), value) == choices.end()) {
    throw CameraError(CameraError::Cause::other, fmt::format("{} cannot be {}", name, value));
  }
  settings_.at(name).value = value;
}

void SimulatedCamera::release_shutter() {
  // The lag differs from shot to shot, as a real one does, so that no two photos start on the same frame.
  constexpr Seconds shortest_lag{0.05};
  constexpr Seconds lag_spread{0.4};
  constexpr double golden_ratio = 1.6180339887;
  ++shots_;
  const auto number = [&](const std::string& name) { return setting_number(settings_.at(name).value).value(); };
  const SimulatedExposure exposure{
      .start = clock_.now() + shortest_lag + lag_spread * std::fmod(shots_ * golden_ratio, 1),
      .duration = Seconds(number("shutterspeed")),
      .f_number = number("f-number"),
      .iso = number("iso"),
      .raw = includes_raw(settings_.at("imagequality").value),
      .number = shots_};
  clock_.wake_at(exposure.start + exposure.duration);
  const std::string name = fmt::format("SIM_{:04}.{}", shots_, exposure.raw ? "DNG" : "JPG");
  card_[name] = render_(exposure);
  events_.push_back({CameraEvent::Kind::file_added, {"/", name}});
  events_.push_back({CameraEvent::Kind::capture_complete});
}

CameraEvent SimulatedCamera::next_event(Seconds timeout) {
  if (events_.empty()) {
    clock_.sleep_for(timeout);
    return {};
  }
  CameraEvent event = std::move(events_.front());
  events_.pop_front();
  return event;
}

}  // namespace screenproof
