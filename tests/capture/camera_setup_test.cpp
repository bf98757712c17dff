#include "capture/camera/camera_setup.hpp"

#include <gmock/gmock.h>

#include <future>
#include <map>

#include "capture/camera/setting_values.hpp"
#include "capture/camera/shot.hpp"
#include "capture/camera/watchdog_camera.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

// Has the given settings, and never delivers a photo.
class ListedCamera final : public Camera {
 public:
  explicit ListedCamera(Clock& clock) : clock_(clock) {}

  std::string model() const override { return name; }
  std::optional<CameraSetting> setting(const std::string& key) override {
    return settings.contains(key) ? std::optional(settings.at(key)) : std::nullopt;
  }
  void change_setting(const std::string& key, const std::string& value) override { settings.at(key).value = value; }
  void release_shutter() override { on_release(); }
  CameraEvent next_event(Seconds timeout) override {
    clock_.sleep_for(timeout);
    return {};
  }
  std::string download(const CameraFile& /*file*/) override { return {}; }
  void remove(const CameraFile& /*file*/) override {}

  std::string name;
  std::map<std::string, CameraSetting> settings;
  std::function<void()> on_release = [] {};

 private:
  Clock& clock_;
};

class CameraSetup : public testing::Test {
 protected:
  AppliedSettings set_up(WantedSettings wanted = {Seconds(1), 5.6, 576, true, true}) {
    return set_up_camera(camera, person, clock, wanted);
  }
  std::string value(const std::string& name) const { return camera.settings.at(name).value; }
  std::string shot_failure() {
    const ScratchFolder folder;
    return failure_of([&] { take_shot(camera, person, clock, Seconds(1), folder / "a"); });
  }

  InjectedClock clock;
  ScriptedOperator person;
  ListedCamera camera{clock};
};

TEST(SettingValues, ReadEachMakersSpelling) {
  for (const char* second : {"1.0000s", "1", "10/10", "1\"", "1,0s"}) EXPECT_EQ(setting_number(second), 1) << second;
  for (const char* aperture : {"f/5.6", "5.6", "F5.6"}) EXPECT_EQ(setting_number(aperture), 5.6) << aperture;
  for (const char* word : {"Bulb", "Auto ISO", "", "0", "1/0", "x 200", "100 Multi Frame Noise Reduction"}) {
    EXPECT_EQ(setting_number(word), std::nullopt) << word;
  }
}

TEST_F(CameraSetup, Canon) {
  camera.settings = {{"shutterspeed", {"1/60", {"bulb", "10", "1.3", "1", "0.8", "1/10", "1/60"}}},
                     {"aperture", {"4", {"4", "5", "5.6", "6.3"}}},
                     {"iso", {"Auto", {"Auto", "400", "500", "640"}}},
                     {"whitebalance", {"Auto", {"Auto", "Cloudy", "Color Temperature"}}},
                     {"colortemperature", {"5200"}},
                     {"imagequality", {"Fine", {"Fine"}}},
                     {"imageformat", {"Large Fine JPEG", {"RAW + Large Fine JPEG", "mRAW", "cRAW", "RAW"}}}};
  EXPECT_THAT(set_up().warnings, IsEmpty());
  EXPECT_EQ(value("shutterspeed"), "1");
  EXPECT_EQ(value("aperture"), "5.6");
  EXPECT_EQ(value("iso"), "640");
  EXPECT_EQ(value("whitebalance"), "Color Temperature");
  EXPECT_EQ(value("colortemperature"), "6500");
  EXPECT_EQ(value("imageformat"), "RAW");
}

TEST_F(CameraSetup, SonyWithEmptyLists) {
  camera.settings = {{"shutterspeed", {"1/60", {"13/10", "10/10", "1/60"}}}, {"f-number", {"2.8"}}, {"iso", {"100"}}};
  const AppliedSettings applied = set_up();
  EXPECT_EQ(value("shutterspeed"), "10/10");
  EXPECT_EQ(applied.f_number, 5.6);
  EXPECT_EQ(applied.iso, 640);
}

TEST_F(CameraSetup, NikonFallsBackOnItsSecondShutterSettingAndDropsAutoIso) {
  camera.settings = {{"shutterspeed", {"0.0166s", {}, true}},
                     {"shutterspeed2", {"1/60", {"1/60", "1"}}},
                     {"autoiso", {"On", {"On", "Off"}}}};
  EXPECT_EQ(set_up().exposure, Seconds(1));
  EXPECT_EQ(value("autoiso"), "Off");
}

TEST_F(CameraSetup, ANearExposureServesOnlyWhereItIsAllowed) {
  camera.settings = {{"shutterspeed", {"1/60", {"1/60", "0.8", "1.3"}}}};
  EXPECT_THAT(failure_of([&] { set_up(); }), HasSubstr("no such choice"));
  EXPECT_EQ(set_up({.exposure = Seconds(1), .nearest_exposure = true}).exposure, Seconds(0.8));
}

TEST_F(CameraSetup, ACameraThatStaysBusyOrSendsNoPhotoIsGivenUp) {
  EXPECT_THAT(shot_failure(), HasSubstr("no photo came"));
  camera.on_release = [] { throw CameraError(CameraError::Cause::busy, ""); };
  EXPECT_THAT(shot_failure(), HasSubstr("stays busy"));
  EXPECT_LT(clock.now(), Seconds(40));
}

TEST(CameraError, AMountedCameraSaysHowToFreeIt) {
  EXPECT_THAT(CameraError(CameraError::Cause::claimed, "").what(), HasSubstr("gio mount -s gphoto2"));
}

TEST(WatchdogCamera, GivesUpOnACallThatNeverReturns) {
  std::promise<void> test_ends;
  const auto open = [ended = test_ends.get_future().share()]() -> std::unique_ptr<Camera> {
    ended.wait();
    throw Error("too late");
  };
  EXPECT_THAT(failure_of([&] { WatchdogCamera(open, Milliseconds(20)); }), HasSubstr("no answer"));
  test_ends.set_value();
}

}  // namespace
}  // namespace screenproof
