#include <fcntl.h>
#include <gmock/gmock.h>
#include <unistd.h>

#include "capture/camera/camera_setup.hpp"
#include "capture/camera/shot.hpp"
#include "capture/camera/watchdog_camera.hpp"
#include "capture/modules/loader.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/devices/own_home.hpp"
#include "tests/devices/ptp_responder.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

const std::string jpeg_bytes = "\xFF\xD8\xFF" + std::string(5000, 'j');
const std::string raw_bytes = "II*" + std::string(300'000, 'r');
constexpr WantedSettings photo_settings{Seconds(1), 5.6, 125, true, true, false, true};

class Tether : public OwnHomeTest {
 protected:
  void connect(ptp::Script script) {
    if (!script.expose) {
      script.expose = [](int, int) { return std::vector<ptp::File>{{"DSC_0001.NEF", raw_bytes}}; };
    }
    body = std::make_unique<PtpResponder>(std::move(script));
    reconnect(body->address());
  }
  void reconnect(const CameraAddress& address) {
    camera.reset();
    camera = std::make_unique<WatchdogCamera>([address] { return tether_module().open_camera(address); }, Seconds(60));
  }
  AppliedSettings set_up() { return set_up_camera(*camera, person, clock, photo_settings); }
  Shot shoot(std::string_view stem = "a") { return take_shot(*camera, person, clock, Seconds(1), folder / stem); }

  SteadyClock clock;
  ScriptedOperator person;
  std::unique_ptr<PtpResponder> body;
  std::unique_ptr<Camera> camera;
};

TEST_F(Tether, SetsEverythingOnANikon) {
  connect({.nikon = true});
  const AppliedSettings applied = set_up();
  EXPECT_THAT(applied.warnings, IsEmpty());
  EXPECT_EQ(applied.exposure, Seconds(1));
  EXPECT_EQ(body->value(ptp::exposure_time), 10000U);
  EXPECT_EQ(body->value(ptp::f_number), 560U);
  EXPECT_EQ(body->value(ptp::iso), 125U);
  EXPECT_EQ(body->value(ptp::white_balance), 0x8010U);
  EXPECT_EQ(body->value(ptp::image_quality), 7U);
  EXPECT_EQ(body->value(ptp::focus_mode), 1U);
  EXPECT_EQ(read_file(shoot().photo, 1 << 20), raw_bytes);
}

// libgphoto2 has no table for the Z8, Z9, Zf, Z30, Z6 III or D6, and calls their JPEG Fine "NEF (Raw)".
TEST_F(Tether, ANikonWithMislabelledQualitiesEndsOnRaw) {
  for (const auto& [before, after] : {std::pair(4U, 7U), std::pair(7U, 7U), std::pair(13U, 13U), std::pair(5U, 7U)}) {
    camera.reset();
    connect({.nikon = true, .nikon_model = "Nikon DSC D6"});
    body->set_on_body(ptp::image_quality, before);
    reconnect(body->address());
    ASSERT_THAT(camera->setting("imagequality")->choices, Contains("Unknown value 0008"));
    EXPECT_THAT(set_up().warnings, IsEmpty());
    EXPECT_EQ(body->value(ptp::image_quality), after) << before;
  }
}

TEST_F(Tether, SettingsThatAreNotOfferedAreWarnings) {
  connect({.missing = {ptp::exposure_time}});
  EXPECT_THAT(set_up().warnings, AllOf(Contains(HasSubstr("shutter speed")), Contains(HasSubstr("6500 K or Cloudy")),
                                       Contains(HasSubstr("RAW"))));
  EXPECT_EQ(body->value(ptp::iso), 125U);
}

TEST_F(Tether, AnIgnoredSettingIsFoundByReadingBack) {
  connect({.ignored = {ptp::iso}});
  const AppliedSettings applied = set_up();
  EXPECT_EQ(applied.iso, 3200);
  EXPECT_THAT(applied.warnings, Contains(AllOf(HasSubstr("ISO did not change"), HasSubstr("set it to 125"))));
}

TEST_F(Tether, AReadOnlyShutterStopsAnUnattendedRun) {
  connect({.read_only = {ptp::exposure_time}});
  EXPECT_THAT(failure_of([&] { set_up(); }), AllOf(HasSubstr("read-only"), HasSubstr("mode dial to M")));
}

TEST_F(Tether, AReadOnlyShutterCanBeSetOnTheBody) {
  connect({.read_only = {ptp::exposure_time}});
  person.on_confirm = [&] { body->set_on_body(ptp::exposure_time, 10000); };
  EXPECT_EQ(set_up().exposure, Seconds(1));
  EXPECT_THAT(person.heard, HasSubstr("set it to 1 s on the body"));
}

TEST_F(Tether, APhotoIsWholeOnDiskBeforeItIsDeleted) {
  std::atomic<std::uintmax_t> size_at_delete = 0;
  connect({.on_delete = [&](const ptp::File&) {
    std::error_code missing;
    size_at_delete = std::filesystem::file_size(folder / "a.nef", missing);
  }});
  EXPECT_EQ(shoot().photo, folder / "a.nef");
  EXPECT_EQ(size_at_delete, raw_bytes.size());
  EXPECT_EQ(body->files_on_card(), 0U);
}

TEST_F(Tether, APhotoThatCannotBeSavedStaysOnTheCamera) {
  connect({});
  folder.write("a.nef", "the user's own");
  EXPECT_THROW(shoot(), Error);
  EXPECT_EQ(read_file(folder / "a.nef", 100), "the user's own");
  EXPECT_EQ(body->files_on_card(), 1U);
}

TEST_F(Tether, RawPlusJpegGivesBothAndPrefersTheRaw) {
  connect({.expose = [](int, int) { return std::vector<ptp::File>{{"A.JPG", jpeg_bytes}, {"A.NEF", raw_bytes}}; }});
  const Shot shot = shoot();
  EXPECT_EQ(shot.photo, folder / "a.nef");
  EXPECT_THAT(shot.others, testing::ElementsAre(folder / "a.jpg"));
  EXPECT_EQ(body->files_on_card(), 0U);
}

TEST_F(Tether, FilesAreNamedByContentAndMayRepeatAName) {
  connect({.expose =
               [](int shot, int) {
                 return std::vector<ptp::File>{{"X.NEF", jpeg_bytes + std::to_string(shot)}};
               },
           .nikon = true});
  EXPECT_EQ(shoot("a").photo, folder / "a.jpg");
  EXPECT_EQ(read_file(shoot("b").photo, 1 << 20), jpeg_bytes + "2");
}

TEST_F(Tether, TakesPhotosFromANikonsBuffer) {
  connect({.expose =
               [](int shot, int) {
                 return std::vector<ptp::File>{{"X.NEF", raw_bytes + std::to_string(shot)}};
               },
           .nikon = true,
           .to_buffer = true});
  EXPECT_EQ(read_file(shoot("a").photo, 1 << 20), raw_bytes + "1");
  EXPECT_EQ(read_file(shoot("b").photo, 1 << 20), raw_bytes + "2");
  EXPECT_THAT(person.heard, testing::Not(HasSubstr("could not be deleted")));
}

TEST_F(Tether, ABusyCameraIsWaitedFor) {
  connect({.busy_releases = 2});
  EXPECT_EQ(read_file(shoot().photo, 1 << 20), raw_bytes);
  EXPECT_THAT(person.heard, HasSubstr("busy"));
}

TEST_F(Tether, AFullCardSaysToMakeRoom) {
  connect({.refusal = ptp::store_full});
  EXPECT_THAT(failure_of([&] { shoot(); }), HasSubstr("memory card is full"));
}

TEST_F(Tether, NoFocusSaysToFocusManually) {
  connect({.nikon = true, .refusal = ptp::nikon_out_of_focus});
  EXPECT_THAT(failure_of([&] { shoot(); }), AllOf(HasSubstr("focus"), HasSubstr("manual")));
}

TEST_F(Tether, ACutDownloadLeavesNoFileAndDeletesNothing) {
  connect({.drop_at_download = 1});
  EXPECT_THAT(failure_of([&] { shoot(); }), HasSubstr("connection to the camera was lost"));
  EXPECT_TRUE(std::filesystem::is_empty(folder.path()));
  EXPECT_EQ(body->files_on_card(), 1U);
  EXPECT_THAT(failure_of([&] { set_up(); }), HasSubstr("connection to the camera was lost"));
}

TEST_F(Tether, AnOlderPhotoOfTheSameNameIsNotTakenForTheNewOne) {
  connect({.expose =
               [](int shot, int) {
                 return std::vector<ptp::File>{{"X.NEF", raw_bytes.substr(0, 9000 - shot)}};
               },
           .drop_at_download = 1});
  EXPECT_THROW(shoot(), CameraError);
  reconnect(body->address());
  EXPECT_THAT(failure_of([&] { shoot(); }), HasSubstr("older file of that name"));
  EXPECT_EQ(body->files_on_card(), 2U);
}

TEST_F(Tether, AConnectionLostDuringTheExposureIsReported) {
  connect({.drop_after_release = 1});
  EXPECT_THAT(failure_of([&] { shoot(); }), HasSubstr("connection to the camera was lost"));
  reconnect(body->address());
  EXPECT_EQ(read_file(shoot().photo, 1 << 20), raw_bytes);
}

TEST_F(Tether, ClosingTheCameraLeavesStandardInputOpen) {
  const int flags = fcntl(STDIN_FILENO, F_GETFD);
  connect({});
  camera.reset();
  EXPECT_EQ(fcntl(STDIN_FILENO, F_GETFD), flags);
}

TEST_F(Tether, AnUnknownModelIsAUsageError) {
  connect({});
  EXPECT_THAT(failure_of([&] { reconnect({"Box Brownie", body->address().port}); }), HasSubstr("knows no camera"));
}

}  // namespace
}  // namespace screenproof
