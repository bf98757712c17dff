#include "capture/camera/camera_setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "capture/camera/busy_camera.hpp"
#include "capture/camera/setting_values.hpp"

namespace screenproof {
namespace {

constexpr double white_point_k = 6500;
constexpr double same_value = 0.02;    // As a ratio: spellings are rounded.
constexpr double one_stop = 0.42;      // As a ratio of f-numbers.
constexpr Seconds time_to_take{1};     // Some bodies report a new value only after a while.
constexpr Seconds library_cache{2.5};  // libgphoto2 may report a value from this long ago.
constexpr int most_requests_by_hand = 3;

// One thing to set, and how to tell that it is set.
struct Goal {
  std::string label;               // "shutter speed"
  std::string wanted;              // "1 s"
  std::vector<std::string> names;  // The makers' names, the best first.
  std::function<std::optional<std::string>(const CameraSetting&)> choose;
  std::function<bool(const CameraSetting&)> is_met;
};

struct SettingOutcome {
  std::optional<CameraSetting> setting;  // Empty if the camera does not offer it.
  bool met = false;
  std::string instruction;
};

bool within(std::optional<double> value, double wanted, double tolerance) {
  return value && std::max(*value / wanted, wanted / *value) <= 1 + tolerance;
}

// Met by the choice nearest to `wanted`, if that is within `tolerance` of it.
Goal numeric_goal(std::string label, std::string wanted_text, std::vector<std::string> names, double wanted,
                  double tolerance) {
  const auto choose = [=](const CameraSetting& setting) -> std::optional<std::string> {
    const std::optional<std::string> nearest = nearest_choice(setting.choices, wanted);
    if (!nearest) return fmt::format("{:g}", wanted);
    if (!within(setting_number(*nearest), wanted, tolerance)) return std::nullopt;
    return nearest;
  };
  const auto is_met = [=](const CameraSetting& setting) {
    const std::optional<double> value = setting_number(setting.value);
    const std::optional<std::string> choice = choose(setting);
    return within(value, wanted, same_value) || (choice && within(value, *setting_number(*choice), same_value));
  };
  return {std::move(label), std::move(wanted_text), std::move(names), choose, is_met};
}

Goal worded_goal(std::string label, std::string wanted_text, std::vector<std::string> names, const std::string& word) {
  const auto has_word = [word](const std::string& choice) { return contains(lower_case(choice), word); };
  const auto choose = [=](const CameraSetting& setting) -> std::optional<std::string> {
    const auto found = std::find_if(setting.choices.begin(), setting.choices.end(), has_word);
    if (found == setting.choices.end()) return std::optional<std::string>();
    return std::optional(*found);
  };
  return {std::move(label), std::move(wanted_text), std::move(names), choose,
          [=](const CameraSetting& setting) { return has_word(setting.value); }};
}

class SetUp {
 public:
  SetUp(Camera& camera, Operator& person, Clock& clock) : camera_(camera), person_(person), clock_(clock) {}

  // Sets it over the cable; failing that, asks for it to be set on the body.
  SettingOutcome reach(const Goal& goal) {
    SettingOutcome outcome = try_remotely(goal);
    for (int asked = 0; outcome.setting && !outcome.met && person_.attended() && asked < most_requests_by_hand;
         ++asked) {
      person_.confirm(outcome.instruction + ".");
      count_down(person_, clock_, library_cache, "Reading the camera's settings");
      take_in_changes();
      outcome = try_remotely(goal);
    }
    if (!outcome.met) warnings.push_back(outcome.instruction);
    return outcome;
  }

  std::optional<double> reach_number(const Goal& goal) {
    const SettingOutcome outcome = reach(goal);
    if (!outcome.setting) return std::nullopt;
    return setting_number(outcome.setting->value);
  }

  SettingOutcome try_remotely(const Goal& goal) {
    SettingOutcome outcome{.instruction =
                               fmt::format("The camera does not offer its {} over the cable. Set it to {} on the body",
                                           goal.label, goal.wanted)};
    for (const std::string& name : goal.names) {
      std::optional<CameraSetting> setting = read(name);
      if (!setting) continue;
      const std::optional<std::string> choice = goal.choose(*setting);
      if (choice && !setting->read_only && !goal.is_met(*setting) && write(name, *choice)) {
        setting = read_back(name, goal).value_or(*setting);
      }
      if (goal.is_met(*setting)) return {setting, true};
      if (outcome.setting) continue;
      const char* reason = "has no such choice";
      if (choice) reason = "did not change";
      if (setting->read_only) reason = "is read-only";
      outcome = {
          setting, false,
          fmt::format("The camera's {} {}: it is at \"{}\". Turn the mode dial to M, and set it to {} on the body",
                      goal.label, reason, setting->value, goal.wanted)};
    }
    return outcome;
  }

  std::optional<CameraSetting> read(const std::string& name) {
    std::optional<CameraSetting> setting;
    retry_while_busy(person_, clock_, [&] { setting = camera_.setting(name); });
    return setting;
  }

  std::vector<std::string> warnings;

 private:
  // Many bodies report a changed setting only through their events.
  void take_in_changes() {
    retry_while_busy(person_, clock_, [&] { drain_events(camera_); });
  }

  // False if the camera refuses the value.
  bool write(const std::string& name, const std::string& value) {
    try {
      retry_while_busy(person_, clock_, [&] { camera_.change_setting(name, value); });
      return true;
    } catch (const CameraError& failure) {
      if (failure.cause() == CameraError::Cause::busy || failure.cause() == CameraError::Cause::disconnected) throw;
      return false;
    }
  }

  std::optional<CameraSetting> read_back(const std::string& name, const Goal& goal) {
    const Seconds deadline = clock_.now() + time_to_take;
    std::optional<CameraSetting> setting = read(name);
    while (setting && !goal.is_met(*setting) && clock_.now() < deadline) {
      clock_.sleep_for(time_to_take / 5);
      take_in_changes();
      setting = read(name);
    }
    return setting;
  }

  Camera& camera_;
  Operator& person_;
  Clock& clock_;
};

std::optional<Seconds> set_exposure(SetUp& set_up, Seconds exposure, bool nearest) {
  const SettingOutcome outcome =
      set_up.reach(numeric_goal("shutter speed", fmt::format("{:g} s", exposure.count()),
                                {"shutterspeed", "shutterspeed2"}, exposure.count(), nearest ? HUGE_VAL : same_value));
  if (!outcome.setting) return std::nullopt;
  // A value that is not among the camera's own choices comes through as blank; then only the photo can tell.
  if (!outcome.met && !outcome.setting->value.empty()) throw DeviceError(outcome.instruction);
  const std::optional<double> seconds = setting_number(outcome.setting->value);
  if (!seconds) return std::nullopt;
  return Seconds(*seconds);
}

std::optional<double> set_iso(SetUp& set_up, double iso) {
  // Nikon's Auto ISO overrides the value that it reports.
  const Goal manual = worded_goal("Auto ISO", "off", {"autoiso", "isoauto"}, "off");
  if (const SettingOutcome outcome = set_up.try_remotely(manual); outcome.setting && !outcome.met) set_up.reach(manual);
  const double whole = std::max(1.0, std::round(iso));
  return set_up.reach_number(numeric_goal("ISO", fmt::format("{:g}", whole), {"iso"}, whole, HUGE_VAL));
}

void set_white_balance(SetUp& set_up) {
  const Goal kelvin = numeric_goal("colour temperature", "6500 K", {"colortemperature"}, white_point_k, same_value);
  const auto preset = [](const std::string& word) {
    return worded_goal("white balance", "6500 K or Cloudy", {"whitebalance"}, word);
  };
  const bool in_kelvin = set_up.read("colortemperature") && set_up.try_remotely(preset("temperature")).met &&
                         set_up.try_remotely(kelvin).met;
  if (!in_kelvin) set_up.reach(preset("cloudy"));
}

void set_raw(SetUp& set_up, const std::string& model) {
  const std::string lower = lower_case(model);
  if (contains(lower, "nikon") && (contains(lower, "z9") || contains(lower, "z 9"))) {
    set_up.warnings.emplace_back(
        "libgphoto2 mislabels the Z9's image qualities. Set RAW with lossless compression on the body");
    return;
  }
  // Canon has both names, and only `imageformat` chooses RAW there.
  set_up.reach({"image quality",
                "RAW",
                {"imageformat", "imagequality"},
                [](const CameraSetting& setting) { return raw_choice(setting.choices); },
                [](const CameraSetting& setting) { return includes_raw(setting.value); }});
}

}  // namespace

AppliedSettings set_up_camera(Camera& camera, Operator& person, Clock& clock, const WantedSettings& wanted) {
  SetUp set_up(camera, person, clock);
  AppliedSettings applied;
  if (wanted.exposure) applied.exposure = set_exposure(set_up, *wanted.exposure, wanted.nearest_exposure);
  if (wanted.f_number) {
    applied.f_number = set_up.reach_number(numeric_goal("aperture", fmt::format("f/{:g}", *wanted.f_number),
                                                        {"f-number", "aperture"}, *wanted.f_number, one_stop));
  }
  if (wanted.iso) applied.iso = set_iso(set_up, *wanted.iso);
  if (wanted.white_balance_6500_k) set_white_balance(set_up);
  if (wanted.raw) set_raw(set_up, camera.model());
  applied.warnings = std::move(set_up.warnings);
  return applied;
}

}  // namespace screenproof
