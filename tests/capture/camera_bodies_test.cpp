// Bodies that do not do what they say, with the choices and faults of libgphoto2 2.5.30's records and source.

#include <gmock/gmock.h>

#include <cerrno>
#include <map>

#include "capture/camera/connection.hpp"
#include "capture/camera/readiness.hpp"
#include "capture/guided/photo_session.hpp"
#include "capture/simulated/simulated_display.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/capture/small_photo.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class QuirkyBody final : public Camera {
 public:
  explicit QuirkyBody(Clock& clock) : clock_(clock) {}

  std::string model() const override { return name; }
  std::optional<CameraSetting> setting(const std::string& key) override {
    if (!settings.contains(key)) return std::nullopt;
    CameraSetting read = settings.at(key);
    if (misread.contains(key)) read.value = misread.at(key);
    return read;
  }
  void change_setting(const std::string& key, const std::string& value) override {
    written.push_back(key + "=" + value);
    settings.at(key).value = value;
  }
  void release_shutter() override {
    ++shots;
    if (clock_.now() >= awake_at) expose();
    clock_.sleep_for(release_takes);
  }
  CameraEvent next_event(Seconds timeout) override {
    if (!events_.empty() && events_.begin()->first <= clock_.now()) return events_.extract(events_.begin()).mapped();
    clock_.sleep_for(timeout);
    return {};
  }
  std::string download(const CameraFile& file) override { return card_.at(file.name); }
  void remove(const CameraFile& file) override { card_.erase(file.name); }

  // From the release. The body calls the capture complete after each file.
  void send(double delay_s, const std::string& extension, std::string bytes) {
    const std::string file = "capt" + std::to_string(shots) + extension;
    card_[file] = std::move(bytes);
    events_.emplace(clock_.now() + Seconds(delay_s), CameraEvent{CameraEvent::Kind::file_added, {"/", file}});
    events_.emplace(clock_.now() + Seconds(delay_s), CameraEvent{CameraEvent::Kind::capture_complete});
  }
  std::string photo(bool raw = true) const { return small_photo(clock_.now(), raw, exif); }

  std::string name;
  std::map<std::string, CameraSetting> settings{{"whitebalance", {"Cloudy", {"Auto", "Cloudy"}}}};
  std::map<std::string, std::string> misread;
  std::vector<std::string> written;
  BenchShot exif;
  Seconds awake_at{};
  Seconds release_takes{};
  int shots = 0;
  std::function<void()> expose = [this] { send(1.2, ".dng", photo()); };

 private:
  Clock& clock_;
  std::multimap<Seconds, CameraEvent> events_;
  std::map<std::string, std::string> card_;
};

class CameraBodies : public testing::Test {
 protected:
  Path take(std::string_view stem = "a") {
    session.set_camera(96);
    return session.take(folder / stem).photo;
  }
  std::vector<std::string> warnings() const {
    std::vector<std::string> messages;
    for (const Check& check : session.warnings()) messages.push_back(check.message);
    return messages;
  }

  InjectedClock clock;
  ScriptedOperator person;
  ScratchFolder folder;
  QuirkyBody body{clock};
  SimulatedDisplay display{clock};
  PhotoSession session{
      {clock, person, [&]() -> PatternDisplay& { return display; }, [&]() -> Camera& { return body; }}};
};

TEST_F(CameraBodies, NothingThatIsRightIsWritten) {
  body.settings = {{"shutterspeed", {"10/10", {"1", "2"}}},
                   {"f-number", {"f/5.6", {"f/4", "f/5.6"}}},
                   {"iso", {"100", {"100", "200"}}},
                   {"whitebalance", {"Cloudy", {"Cloudy", "Choose Color Temperature"}}},
                   {"colortemperature", {"5200"}},
                   {"focusmode", {"Manual", {"AF-C", "Manual"}}},
                   {"imagequality", {"RAW", {"RAW", "Fine"}}}};
  take();
  EXPECT_THAT(body.written, IsEmpty());
  EXPECT_EQ(body.shots, 1);
}

TEST_F(CameraBodies, ACanonThatReadsBackTheWrongByteIsBelievedByItsPhoto) {
  body.settings["shutterspeed"] = {"1/80", {"30", "1", "1/80"}};
  body.settings["aperture"] = {"4", {"4", "5.6"}};
  body.misread = {{"shutterspeed", "30"}, {"aperture", "implicit auto"}};
  take("a");
  take("b");
  EXPECT_THAT(warnings(), IsEmpty());
  EXPECT_THAT(body.written, ElementsAre("shutterspeed=1", "aperture=5.6"));
}

TEST_F(CameraBodies, AShutterThatOnlyClaimsOneSecondIsFoundOut) {
  body.settings["shutterspeed"] = {"1", {"1"}};
  body.exif.exposure = Seconds(0.25);
  EXPECT_THAT(failure_of([&] { take(); }), HasSubstr("exposed for 0.25 s"));
  person.on_confirm = [&] { body.exif.exposure = Seconds(1); };
  EXPECT_EQ(read_camera_settings(take("b")).exposure, Seconds(1));
  EXPECT_TRUE(std::filesystem::exists(folder / "b.test-1.dng"));
}

TEST_F(CameraBodies, CanonsCompactRawIsChangedOnlyIfItCannotBeDecoded) {
  body.settings["imageformat"] = {"cRAW", {"Large Fine JPEG", "cRAW", "RAW"}};
  EXPECT_TRUE(check_camera_readiness(body, person, clock).format_ready);
  EXPECT_THAT(body.written, IsEmpty());
  body.expose = [&] {
    if (body.settings["imageformat"].value == "cRAW") return body.send(1.2, ".cr3", std::string(4, '\0') + "ftypcrx ");
    body.send(1.2, ".dng", body.photo());
  };
  EXPECT_EQ(take(), folder / "a.dng");
  EXPECT_THAT(body.written, ElementsAre("imageformat=RAW"));
}

TEST_F(CameraBodies, ARawKindThatCannotBeDecodedEndsTheRunAtItsFirstShot) {
  body.expose = [&] { body.send(1.2, ".arw", body.photo().substr(0, 5000)); };
  EXPECT_THAT(failure_of([&] { take(); }), HasSubstr("The camera's file "));
  EXPECT_EQ(body.shots, 1);
  EXPECT_FALSE(check_camera_readiness(body, person, clock).format_ready);
}

TEST_F(CameraBodies, SonysUnknownShutterIsNotOneSecondAndItsIsoIsAStandardOne) {
  body.settings["shutterspeed"] = {"65535/65535", {"Bulb"}};
  body.settings["iso"] = {"Auto ISO"};
  take();
  EXPECT_THAT(body.written, ElementsAre("shutterspeed=1", "iso=100"));
}

TEST_F(CameraBodies, ASonyIsGivenTimeToStart) {
  const std::unique_ptr<Camera> sony = connect_camera(
      [&] {
        auto opened = std::make_unique<QuirkyBody>(clock);
        opened->name = "Sony ILCE-7RM4A (PC Control)";
        opened->awake_at = clock.now() + Seconds(2.5);
        return opened;
      },
      person, clock);
  EXPECT_EQ(take_shot(*sony, person, clock, Seconds(1), folder / "a").photo, folder / "a.dng");
}

TEST_F(CameraBodies, PanasonicsNumberedFormatsAreLeftToTheTestShot) {
  body.settings["imageformat"] = {"2", {"0", "1", "2", "3", "4"}};
  take();
  EXPECT_THAT(warnings(), IsEmpty());
  body.expose = [&] { body.send(1.2, ".jpg", body.photo(false)); };
  const CameraReadiness readiness = check_camera_readiness(body, person, clock);
  EXPECT_TRUE(readiness.camera_ready && readiness.format_ready);
  EXPECT_THAT(readiness.format_changes, ElementsAre(HasSubstr("sends JPEG files")));
  EXPECT_THAT(body.written, IsEmpty());
}

TEST_F(CameraBodies, FujifilmGetsDaylightAndManualFocus) {
  body.settings = {{"whitebalance", {"Automatic", {"Automatic", "Daylight", "Tungsten"}}},
                   {"focusmode", {"Single-Servo AF", {"Manual", "Single-Servo AF"}}}};
  take();
  EXPECT_THAT(body.written, ElementsAre("whitebalance=Daylight", "focusmode=Manual"));
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(CameraBodies, AutofocusThatOnlyTheLensCanTurnOffIsAskedFor) {
  body.settings["focusmode"] = {"One Shot", {"One Shot", "AI Servo"}};
  person.on_confirm = [&] { body.settings["focusmode"].value = "Manual"; };
  take();
  EXPECT_THAT(person.heard, HasSubstr("to manual focus"));
  EXPECT_THAT(person.heard, Not(HasSubstr("mode dial")));
  EXPECT_THAT(warnings(), IsEmpty());
}

TEST_F(CameraBodies, ARawThatFollowsItsJpegStaysWithIt) {
  for (const double delay_s : {2.5, 9.0}) {
    body.expose = [&] {
      body.send(1.2, ".jpg", body.photo(false));
      body.send(1.2 + delay_s, ".dng", body.photo());
    };
    const Shot shot = take_shot(body, person, clock, Seconds(1), folder / std::to_string(body.shots));
    EXPECT_EQ(shot.photo.extension(), ".dng") << delay_s;
    EXPECT_EQ(shot.others.size(), 1U);
    body.settings["imagequality"] = {"RAW+JPEG (Fine)"};  // The longer wait needs the camera's promise.
  }
}

TEST_F(CameraBodies, AStragglerIsNotFiledUnderTheNextShot) {
  body.expose = [&] {
    body.send(1.2, ".jpg", body.photo(false));
    if (body.shots == 1) body.send(6.3, ".dng", body.photo());
  };
  take("a");
  EXPECT_EQ(take("b"), folder / "b.jpg");
  EXPECT_TRUE(std::filesystem::exists(folder / "b.late-1.dng"));
}

TEST_F(CameraBodies, PacingIsJudgedOverTheExposureAndNotTheDownload) {
  body.expose = [&] { body.send(6, ".dng", body.photo()); };
  const auto judged_span = [&] {
    const Shot shot = take_shot(body, person, clock, Seconds(1), folder / std::to_string(body.shots));
    return (shot.finished - shot.released).count();
  };
  EXPECT_NEAR(judged_span(), 1.5, 1e-6);
  body.release_takes = Seconds(1.1);  // A half-press that waits for the focus, before the exposure.
  EXPECT_NEAR(judged_span(), 2.6, 1e-6);
  body.name = "Nikon Z6";
  EXPECT_NEAR(judged_span(), 1.1, 1e-6);
}

TEST_F(CameraBodies, ReadinessReportsACameraThatFails) {
  body.expose = [] { throw CameraError(CameraError::Cause::card_full, ""); };
  const CameraReadiness readiness = check_camera_readiness(body, person, clock);
  EXPECT_FALSE(readiness.camera_ready || readiness.format_ready);
  EXPECT_THAT(readiness.camera_changes, Contains(HasSubstr("card is full")));
}

TEST(CameraError, AUsbDeviceThatMayNotBeOpenedIsToldFromOneThatIsSilent) {
  const auto access_error = [](const std::string& file) {
    if (file == "/dev/bus/usb/001/014") return EACCES;
    return 0;
  };
  EXPECT_EQ(cause_of_silence("usb:001,014", access_error), CameraError::Cause::no_permission);
  EXPECT_EQ(cause_of_silence("usb:001,015", access_error), CameraError::Cause::not_found);
  EXPECT_EQ(cause_of_silence("ptpip:127.0.0.1", access_error), CameraError::Cause::not_found);
}

}  // namespace
}  // namespace screenproof
