#include "capture/camera/camera_setup.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/camera/busy_camera.hpp"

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
  bool photo_decides = false;
  std::string instruction;  // In place of the usual one.
};

struct SettingOutcome {
  std::optional<CameraSetting> setting;  // Empty if the camera does not offer it.
  bool met = false;
  std::string instruction;
  bool left_to_photo = false;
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
    // A value that is read-only is the camera's own choice, and reads back truly.
    const bool is_locked = outcome.setting && outcome.setting->read_only && setting_number(outcome.setting->value);
    outcome.left_to_photo = !outcome.met && goal.photo_decides && !is_locked;
    if (outcome.left_to_photo) return outcome;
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
    if (!outcome.setting || outcome.left_to_photo) return std::nullopt;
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
    if (!goal.instruction.empty()) outcome.instruction = goal.instruction;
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

std::optional<Seconds> set_exposure(SetUp& set_up, const WantedSettings& wanted) {
  double tolerance = same_value;
  if (wanted.nearest_exposure) tolerance = HUGE_VAL;
  Goal goal = numeric_goal("shutter speed", fmt::format("{:g} s", wanted.exposure->count()),
                           {"shutterspeed", "shutterspeed2"}, wanted.exposure->count(), tolerance);
  // A bracket's photos are read by the exposure in their EXIF.
  goal.photo_decides = wanted.photo_decides || wanted.nearest_exposure;
  const SettingOutcome outcome = set_up.reach(goal);
  if (!outcome.setting || outcome.left_to_photo) return std::nullopt;
  // A value that is not among the camera's own choices comes through as blank; then only the photo can tell.
  if (!outcome.met && !outcome.setting->value.empty()) throw DeviceError(outcome.instruction);
  const std::optional<double> seconds = setting_number(outcome.setting->value);
  if (!seconds) return std::nullopt;
  return Seconds(*seconds);
}

std::optional<double> set_aperture(SetUp& set_up, const WantedSettings& wanted) {
  Goal goal = numeric_goal("aperture", fmt::format("f/{:g}", *wanted.f_number), {"f-number", "aperture"},
                           *wanted.f_number, one_stop);
  goal.photo_decides = wanted.photo_decides;
  return set_up.reach_number(goal);
}

// For a setting that not every body has.
void reach_if_offered(SetUp& set_up, const Goal& goal) {
  if (const SettingOutcome outcome = set_up.try_remotely(goal); outcome.setting && !outcome.met) set_up.reach(goal);
}

std::optional<double> set_iso(SetUp& set_up, const WantedSettings& wanted) {
  // Nikon's Auto ISO overrides the value that it reports.
  reach_if_offered(set_up, worded_goal("Auto ISO", "off", {"autoiso", "isoauto"}, "off"));
  // Some Sony bodies list no choices, and take only a speed that they have.
  const double iso = standard_iso(*wanted.iso);
  Goal goal = numeric_goal("ISO", fmt::format("{:g}", iso), {"iso"}, iso, HUGE_VAL);
  goal.photo_decides = wanted.photo_decides;
  return set_up.reach_number(goal);
}

void set_manual_focus(SetUp& set_up) {
  Goal goal = worded_goal("focus mode", "manual", {"focusmode"}, "manual");
  goal.instruction = manual_focus_instruction;
  reach_if_offered(set_up, goal);
}

void set_white_balance(SetUp& set_up) {
  const Goal kelvin = numeric_goal("colour temperature", "6500 K", {"colortemperature"}, white_point_k, same_value);
  const auto preset = [](const std::string& word) {
    return worded_goal("white balance", "6500 K or Cloudy", {"whitebalance"}, word);
  };
  const std::optional<CameraSetting> present = set_up.read("whitebalance");
  if (present && preset("cloudy").is_met(*present)) return;
  const bool in_kelvin = set_up.read("colortemperature") && set_up.try_remotely(preset("temperature")).met &&
                         set_up.try_remotely(kelvin).met;
  if (in_kelvin) return;
  // Fujifilm has no Cloudy. What matters most is that the balance is the same in both photos of a pair.
  if (present && !preset("cloudy").choose(*present) && set_up.try_remotely(preset("daylight")).met) return;
  set_up.reach(preset("cloudy"));
}

// Canon has both names, and only `imageformat` chooses RAW there.
Goal raw_goal(std::function<bool(const CameraSetting&)> is_met) {
  return {"image quality",
          "RAW",
          {"imageformat", "imagequality"},
          [](const CameraSetting& setting) { return raw_choice(setting.choices); },
          std::move(is_met)};
}

std::optional<CameraSetting> read_quality(SetUp& set_up) {
  if (std::optional<CameraSetting> format = set_up.read("imageformat")) return format;
  return set_up.read("imagequality");
}

void set_raw(SetUp& set_up, bool photo_decides) {
  Goal goal = raw_goal([=](const CameraSetting& setting) {
    const FileKinds kinds = file_kinds(setting.value, setting.choices);
    // What may be right is left alone, if a photo will show whether it is.
    if (kinds == FileKinds::unknown || is_compact_raw(setting.value)) return photo_decides;
    return kinds >= FileKinds::raw;
  });
  goal.photo_decides = photo_decides;
  set_up.reach(goal);
}

}  // namespace

WantedSettings pattern_photo_settings(std::optional<double> iso) {
  return {.exposure = adaptive_sync_cts.photos.exposure,
          .f_number = adaptive_sync_cts.photos.f_number,
          .iso = iso,
          .white_balance_6500_k = true,
          .raw = true,
          .manual_focus = true,
          .photo_decides = true};
}

std::string settings_text(const WantedSettings& wanted) {
  std::vector<std::string> parts{"mode M"};
  if (wanted.exposure) parts.push_back(fmt::format("{:g} s", wanted.exposure->count()));
  if (wanted.f_number) parts.push_back(fmt::format("f/{:g}", *wanted.f_number));
  if (wanted.iso) parts.push_back(fmt::format("ISO {:g}", standard_iso(*wanted.iso)));
  if (wanted.white_balance_6500_k) parts.emplace_back("white balance 6500 K or Cloudy");
  if (wanted.manual_focus) parts.emplace_back("manual focus");
  if (wanted.raw) parts.emplace_back("RAW");
  return join(parts, ", ");
}

AppliedSettings set_up_camera(Camera& camera, Operator& person, Clock& clock, const WantedSettings& wanted) {
  SetUp set_up(camera, person, clock);
  AppliedSettings applied;
  if (wanted.exposure) applied.exposure = set_exposure(set_up, wanted);
  if (wanted.f_number) applied.f_number = set_aperture(set_up, wanted);
  if (wanted.iso) applied.iso = set_iso(set_up, wanted);
  if (wanted.white_balance_6500_k) set_white_balance(set_up);
  if (wanted.manual_focus) set_manual_focus(set_up);
  if (wanted.raw) set_raw(set_up, wanted.photo_decides);
  applied.warnings = std::move(set_up.warnings);
  return applied;
}

bool choose_plain_raw(Camera& camera, Operator& person, Clock& clock) {
  SetUp set_up(camera, person, clock);
  const Goal goal = raw_goal([](const CameraSetting& setting) { return setting.value == raw_choice(setting.choices); });
  const std::optional<CameraSetting> present = read_quality(set_up);
  return present && !goal.is_met(*present) && set_up.try_remotely(goal).met;
}

FileKinds expected_file_kinds(Camera& camera, Operator& person, Clock& clock) {
  SetUp set_up(camera, person, clock);
  const std::optional<CameraSetting> quality = read_quality(set_up);
  if (!quality) return FileKinds::unknown;
  return file_kinds(quality->value, quality->choices);
}

}  // namespace screenproof
