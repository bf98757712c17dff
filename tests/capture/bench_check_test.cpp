#include "capture/bench_check/bench_check.hpp"

#include <gmock/gmock.h>

#include <limits>

#include "capture/bench_check/disk_space.hpp"
#include "capture/bench_check/meter_trial.hpp"
#include "capture/simulated/dng_writer.hpp"
#include "capture/simulated/simulated_camera.hpp"
#include "capture/simulated/simulated_meter.hpp"
#include "tests/capture/spotread_bench.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

// A desktop that draws its patterns, and tells nothing of variable refresh or HDR.
class SilentDesktop final : public PatternDisplay {
 public:
  DisplayInfo info() const override { return {.name = "monitor", .size = {1920, 1080}}; }
  void show(Pattern /*pattern*/) override {}
};

class BorrowedMeter final : public LightMeter {
 public:
  explicit BorrowedMeter(LightMeter& meter) : meter_(meter) {}

  MeterAnswer measure(const MeterRequest& request) override { return meter_.measure(request); }
  DarkCalibration* dark_calibration() override { return meter_.dark_calibration(); }

 private:
  LightMeter& meter_;
};

class BenchCheck : public testing::Test {
 protected:
  // Each check's id and status.
  std::string statuses(const BenchNeeds& needs = {}) {
    result = check_bench(devices, needs);
    std::vector<std::string> words;
    for (const Check& check : result.checks) words.push_back(fmt::format("{}={}", check.id, name_of(check.status)));
    return join(words, " ");
  }
  std::string message(std::string_view id) const { return result.find_check(id)->message; }

  SpotreadBench room;
  SimulatedCamera camera{room.clock, [](const SimulatedExposure& exposure) {
                           return encode_dng({.counts = Image<std::uint16_t>({64, 48}, 4000),
                                              .settings = {.make = "Simulated",
                                                           .model = "camera",
                                                           .exposure = exposure.duration,
                                                           .iso = exposure.iso,
                                                           .f_number = exposure.f_number}});
                         }};
  BenchToCheck devices{.clock = room.clock,
                       .person = room.person,
                       .display = [this]() -> PatternDisplay& { return room.display; },
                       .edid = [] { return std::optional<Edid>(); },
                       .close_display = [] {},
                       .camera = [this]() -> Camera& { return camera; },
                       .meter = [this] { return std::make_unique<BorrowedMeter>(room); },
                       .out = room.folder / "new/run",
                       .simulated = true};
  Result result;
};

TEST_F(BenchCheck, AWorkingBenchIsReadyWithinAMinuteThoughItsMeterMustBeCalibrated) {
  room.expires_after(30);
  EXPECT_EQ(statuses(),
            "desktop=pass variable-refresh=pass hdr=pass camera=pass format=pass meter=pass disk-space=pass");
  EXPECT_EQ(result.verdict(), Verdict::pass);
  EXPECT_THAT(room.log(), HasSubstr("calibrate 0.0"));
  EXPECT_LT(room.clock.now(), Seconds(60));
  EXPECT_FALSE(std::filesystem::exists(room.folder / "new"));
}

TEST_F(BenchCheck, WithNoWindowNothingThatNeedsOneIsReadyAndTheRestIsStillTried) {
  devices.display = []() -> PatternDisplay& { throw DeviceError("there is no desktop"); };
  EXPECT_EQ(statuses(),
            "desktop=invalid variable-refresh=incomplete hdr=incomplete camera=pass format=pass meter=incomplete "
            "disk-space=pass");
  EXPECT_EQ(message("desktop"), "there is no desktop");
  EXPECT_EQ(display_text(result.fields["not_checked"]), "variable-refresh, hdr, meter");
}

TEST_F(BenchCheck, VariableRefreshThatNothingConfirmsIsNotReady) {
  SilentDesktop desktop;
  devices.display = [&]() -> PatternDisplay& { return desktop; };
  devices.edid = []() -> std::optional<Edid> { throw InputError("edid.bin", "is cut short"); };
  EXPECT_THAT(statuses({.meter = false}), HasSubstr("desktop=invalid variable-refresh=incomplete hdr=invalid"));
  EXPECT_THAT(message("desktop"), HasSubstr("edid.bin"));
}

TEST_F(BenchCheck, AMissingCameraLeavesItsFormatUncheckedUnlessTheRunNeedsNeither) {
  devices.camera = []() -> Camera& { throw DeviceError("no camera was found"); };
  EXPECT_THAT(statuses(), HasSubstr("camera=invalid format=incomplete meter=pass"));
  EXPECT_EQ(exit_status(result.verdict()), 3);
  EXPECT_THAT(statuses({.photos = false}),
              HasSubstr("variable-refresh=skipped hdr=pass camera=skipped format=skipped"));
  EXPECT_EQ(result.verdict(), Verdict::pass);
}

TEST_F(BenchCheck, AMeterIsReadyOnlyIfItFollowsThePattern) {
  const BenchNeeds backlight{.photos = false, .hdr = false};
  for (const auto& [luminance, advice] : {std::pair{120.0, "does not follow"}, std::pair{0.0, "Uncap it"}}) {
    room.luminance = luminance;
    EXPECT_THAT(statuses(backlight), HasSubstr("meter=invalid"));
    EXPECT_THAT(message("meter"), HasSubstr(advice));
  }
  devices.meter_obstacle = "no meter was named";
  EXPECT_THAT(statuses(backlight), HasSubstr("meter=incomplete"));
  EXPECT_EQ(result.verdict(), Verdict::incomplete);
}

TEST_F(BenchCheck, AnImagingMeterMustSeeTheScreenAndNeedsRoomForItsImages) {
  devices.meter = [this] {
    return std::make_unique<SimulatedMeter>(room.panel, room.display, room.clock, PixelSize{240, 160});
  };
  EXPECT_THAT(statuses({.photos = false}), HasSubstr("meter=pass"));
  EXPECT_THAT(message("disk-space"), HasSubstr("may need 0.2 GB"));
}

TEST_F(BenchCheck, CtrlCEndsIt) {
  room.person.wants_to_stop = [] { return true; };
  EXPECT_THROW(statuses(), Interrupted);
}

TEST(BenchMeter, OneThatGoesDarkOnTheGrayDoesNotFollowThePattern) {
  EXPECT_EQ(judge_meter_trial({.white_luminance = 200, .gray_luminance = 0.05}).status, Status::invalid);
  EXPECT_EQ(judge_meter_trial({.white_luminance = 200, .gray_luminance = 20}).status, Status::pass);
}

TEST(DiskSpace, NeedsAFolderWithRoom) {
  const ScratchFolder folder;
  EXPECT_EQ(check_disk_space(folder / "a/b", 1).status, Status::pass);
  EXPECT_EQ(check_disk_space(folder / "a/b", std::numeric_limits<std::uintmax_t>::max()).status, Status::invalid);
  EXPECT_THAT(check_disk_space(folder.write("file", "") / "run", 1).message, HasSubstr("not a folder"));
}

}  // namespace
}  // namespace screenproof
