#include "capture/camera/readiness.hpp"

#include <algorithm>

#include "capture/camera/hand_shots.hpp"
#include "capture/camera/test_shot.hpp"

namespace screenproof {
namespace {

constexpr Seconds time_for_hand_shot{40};  // So that the whole bench is checked within a minute.

// Hears everything, and is never waited for.
class Onlooker final : public Operator {
 public:
  explicit Onlooker(Operator& person) : person_(person) {}

  bool attended() const override { return false; }
  void tell(std::string_view line) override { person_.tell(line); }
  void show_wait(std::string_view what, Seconds left) override { person_.show_wait(what, left); }
  void confirm(std::string_view instruction) override { person_.tell(instruction); }
  std::string ask(std::string_view question) override { return person_.ask(question); }
  void stop_if_interrupted() override { person_.stop_if_interrupted(); }

 private:
  Operator& person_;
};

TestShot hand_test_shot(Camera& camera, Operator& person, Clock& clock, const WantedSettings& wanted) {
  HandShots shots(camera, person, clock, *wanted.exposure);
  shots.catch_up();
  const Delivery delivery = shots.await_test_shot(
      time_for_hand_shot, [&] { person.tell("Take one photo now, with " + settings_text(wanted) + "."); });
  if (delivery.is_undecodable) return {.undecodable = delivery.problem};
  if (delivery.shots.empty()) throw DeviceError(delivery.problem);
  return examine_test_shot(delivery.shots.front().photo, wanted);
}

TestShot tethered_test_shot(Camera& camera, Operator& person, Clock& clock, const WantedSettings& wanted) {
  const TemporaryFolder folder;
  const auto shoot = [&](const char* name) {
    return examine_test_shot(take_shot(camera, person, clock, *wanted.exposure, folder.path() / name).photo, wanted);
  };
  const AppliedSettings applied = set_up_camera(camera, person, clock, wanted);
  TestShot shot = shoot("first");
  if (shot.format != PhotoFormat::raw && choose_plain_raw(camera, person, clock)) shot = shoot("second");
  for (const std::string& warning : applied.warnings) {
    if (std::ranges::count(shot.advice, warning) == 0) shot.advice.push_back(warning);
  }
  return shot;
}

}  // namespace

CameraReadiness check_camera_readiness(Camera& camera, Operator& person, Clock& clock) {
  const WantedSettings wanted = pattern_photo_settings(std::nullopt);
  Onlooker onlooker(person);
  CameraReadiness readiness{.model = camera.model()};
  TestShot shot;
  try {
    if (camera.fired_by_hand()) {
      shot = hand_test_shot(camera, onlooker, clock, wanted);
      if (!shot.settings.model.empty()) readiness.model = shot.settings.model;
    } else {
      shot = tethered_test_shot(camera, onlooker, clock, wanted);
    }
  } catch (const DeviceError& failure) {
    readiness.camera_changes = {failure.what()};
    readiness.format_changes = {"no usable test shot came, so the format is not known"};
    return readiness;
  }
  readiness.camera_ready = shot.wrong_exposure.empty();
  readiness.camera_changes = shot.advice;
  if (!readiness.camera_ready) readiness.camera_changes.insert(readiness.camera_changes.begin(), shot.wrong_exposure);
  readiness.format = shot.format;
  readiness.format_ready = shot.format.has_value();
  readiness.format_changes = {shot.undecodable, shot.not_raw};
  std::erase(readiness.format_changes, "");
  return readiness;
}

}  // namespace screenproof
