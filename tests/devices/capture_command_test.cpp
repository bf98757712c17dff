#include <gmock/gmock.h>

#include <csignal>
#include <future>
#include <set>

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/simulated/box_photos.hpp"
#include "tests/devices/own_home.hpp"
#include "tests/devices/ptp_responder.hpp"
#include "tests/devices/virtual_screen.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using Words = std::vector<std::string>;

// Boxes of the 6x4 grid fall on whole pixels.
constexpr PixelSize capture_screen_size{360, 200};

std::vector<ptp::File> steady_24_fps(int shot, int /*iso*/) {
  BoxScene scene;
  scene.bench.sensor.size = {660, 440};
  return {{"IMG_" + std::to_string(shot) + ".DNG", jitter_photo(scene, adaptive_sync_cts.jitter.rates[1], shot).bytes}};
}

// The window's own pixels, added up over one cycle of `boxes` boxes. Each counts for its intended time, since a
// shared machine cannot keep time, and a box that is missed is caught in a later cycle.
Plane summed_cycle(const VirtualScreen& screen, int boxes) {
  Plane light_s(capture_screen_size);
  std::set<std::ptrdiff_t> corners_seen;
  const auto is_lit = [](std::uint32_t pixel) { return pixel != 0; };
  const int box_pixels = capture_screen_size.width * capture_screen_size.height / boxes * 8 / 10;
  eventually([&] {
    const Image<std::uint32_t> image = screen.pixels();
    const std::span<const std::uint32_t> pixels = image.pixels();
    const std::ptrdiff_t corner = std::find_if(pixels.begin(), pixels.end(), is_lit) - pixels.begin();
    // A picture that is caught half drawn has the top of one box and the bottom of another, and as many pixels.
    const std::ptrdiff_t width =
        std::find_if_not(pixels.begin() + corner, pixels.end(), is_lit) - pixels.begin() - corner;
    const std::ptrdiff_t end = pixels.rend() - std::find_if(pixels.rbegin(), pixels.rend(), is_lit);
    const bool is_one_whole_box = std::count_if(pixels.begin(), pixels.end(), is_lit) == box_pixels &&
                                  end - corner == (box_pixels / width - 1) * capture_screen_size.width + width;
    if (is_one_whole_box && corners_seen.insert(corner).second) {
      for (std::size_t i = 0; i < pixels.size(); ++i) {
        light_s.pixels()[i] +=
            static_cast<float>(std::pow((pixels[i] & 0xFF) / 255.0, adaptive_sync_cts.photos.gamma) / boxes);
      }
    }
    return corners_seen.size() == static_cast<std::size_t>(boxes);
  });
  return light_s;
}

class CaptureCommand : public OwnHomeTest {
 protected:
  Words command(const PtpResponder& camera, Words words) const {
    words.insert(words.begin(), {text_of(program_path()), "capture"});
    words.insert(words.end(), {"--camera", camera.address().model, "--port", camera.address().port, "--out",
                               text_of(folder.path()), "--json"});
    return words;
  }
  Words jitter_24(const PtpResponder& camera) const {
    return command(camera, {"jitter", "--rate", "24", "--external-pattern", "--yes"});
  }
  bool has(std::string_view name) const { return std::filesystem::exists(folder / name); }
};

TEST_F(CaptureCommand, JitterFromTheTetherToAReport) {
  const PtpResponder camera({.expose = steady_24_fps, .busy_releases = 1});
  const ProcessOutcome outcome = run_process(jitter_24(camera));
  EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_EQ(outcome.json()["verdict"].text(), "pass");
  EXPECT_THAT(outcome.json()["message"].text(), HasSubstr("Warning: The camera does not offer its white balance"));
  EXPECT_THAT(outcome.errors, HasSubstr("Show the pattern jitter-24"));
  EXPECT_TRUE(has("jitter/24/a.dng") && has("jitter/24/b.dng") && has("result.json"));
  EXPECT_EQ(camera.value(ptp::iso), 100U);
  EXPECT_EQ(camera.shots(), 2);
  EXPECT_EQ(camera.files_on_card(), 0U);
  EXPECT_EQ(run_screenproof({"batch", text_of(folder.path())}).exit_status, 0);
  EXPECT_EQ(run_screenproof({"verify", text_of(folder / "result.json")}).exit_status, 0);
}

TEST_F(CaptureCommand, AsksAnotherPatternSourceForAFlatOnlyIfTold) {
  const PtpResponder camera({.expose = [taken = std::make_shared<int>(0)](int shot, int iso) {
    if (++*taken <= 2) return steady_24_fps(shot, iso);
    BoxScene scene;
    scene.bench.sensor.size = {660, 440};
    return std::vector<ptp::File>{{"GRAY.DNG", flat_photo(scene, shot)}};
  }});
  Words words = jitter_24(camera);
  words.emplace_back("--flat");
  const ProcessOutcome outcome = run_process(words);
  EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_THAT(outcome.errors, HasSubstr("plain gray, RGB 60, 60, 60"));
  EXPECT_TRUE(has("jitter/flat.dng"));
}

TEST_F(CaptureCommand, RawPlusJpegIsOnePair) {
  const PtpResponder camera({.expose = [](int shot, int iso) {
    BoxScene scene;
    scene.bench.sensor = {.size = {660, 440}, .file = BenchSensor::File::jpeg};
    std::vector<ptp::File> files = steady_24_fps(shot, iso);
    files.push_back({"IMG.JPG", jitter_photo(scene, adaptive_sync_cts.jitter.rates[1], shot).bytes});
    return files;
  }});
  const ProcessOutcome outcome = run_process(jitter_24(camera));
  ASSERT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_EQ(outcome.json()["results"].array().size(), 1U);
  EXPECT_TRUE(has("jitter/24/b.dng") && has("jitter/24/b.jpg"));
}

TEST_F(CaptureCommand, CarriesOnAfterAnUnpluggedCable) {
  const PtpResponder camera({.expose = steady_24_fps, .drop_at_download = 2});
  const ProcessOutcome unplugged = run_process(jitter_24(camera));
  EXPECT_EQ(unplugged.exit_status, 2);
  EXPECT_THAT(unplugged.json()["message"].text(), HasSubstr("cable"));
  EXPECT_TRUE(has("jitter/24/a.dng") && !has("jitter/24/b.dng"));
  const ProcessOutcome resumed = run_process(jitter_24(camera));
  EXPECT_EQ(resumed.exit_status, 0) << resumed.errors;
  EXPECT_EQ(camera.shots(), 3);
}

TEST_F(CaptureCommand, CtrlCDuringAnExposureStillSavesThatPhoto) {
  std::promise<void> interrupted;
  const PtpResponder camera({.expose = [sent = interrupted.get_future().share()](int shot, int iso) {
    sent.wait_for(std::chrono::seconds(30));
    return steady_24_fps(shot, iso);
  }});
  Process run(jitter_24(camera));
  ASSERT_TRUE(eventually([&] { return camera.shots() == 1; }));
  run.signal(SIGINT);
  interrupted.set_value();
  const ProcessOutcome outcome = run.wait();
  EXPECT_EQ(outcome.exit_status, 2);
  EXPECT_THAT(outcome.errors, HasSubstr("carry on"));
  EXPECT_TRUE(has("jitter/24/a.dng"));
  EXPECT_EQ(camera.shots(), 1);
}

TEST_F(CaptureCommand, WaitsForEnterUnlessToldNotToAsk) {
  const PtpResponder camera({.expose = steady_24_fps, .nikon = true});
  const Words words = command(camera, {"jitter", "--rate", "24", "--external-pattern"});
  EXPECT_THAT(run_process(words).errors, HasSubstr("Add --yes"));
  EXPECT_EQ(camera.shots(), 0);
  EXPECT_EQ(run_process(words, {.input = "\n"}).exit_status, 0);
}

TEST_F(CaptureCommand, TheRealWindowsPixelsGoThroughTheCameraToAVerdict) {
  const VirtualScreen screen(capture_screen_size);
  Process pattern({text_of(program_path()), "pattern", "framedrop", "--min-rate", "24", "--max-rate", "24"});
  const Plane light_s = summed_cycle(screen, 24);
  pattern.signal(SIGINT);
  const PtpResponder camera({.expose = [&](int, int iso) {
    return std::vector<ptp::File>{{"SUM.DNG", photograph({}, light_s, {.iso = 1.0 * iso})}};
  }});
  const ProcessOutcome outcome =
      run_process(command(camera, {"framedrop", "--rate", "24", "--external-pattern", "--yes"}));
  EXPECT_EQ(outcome.json()["verdict"].text(), "pass") << outcome.output;
}

// Whether this machine keeps time is not ours to choose, but either way the display must not be blamed.
TEST_F(CaptureCommand, WithItsOwnWindowLogsFramesAndNeverBlamesTheDisplay) {
  const VirtualScreen screen(capture_screen_size);
  const PtpResponder camera({.expose = [](int shot, int) {
    std::this_thread::sleep_for(std::chrono::milliseconds(200));
    return std::vector<ptp::File>{{"IMG.DNG", framedrop_photo({}, 24, std::nullopt, shot).bytes}};
  }});
  const ProcessOutcome outcome = run_process(command(camera, {"framedrop", "--rate", "24", "--yes"}));
  const Value result = outcome.json();
  const bool was_late = !check_in(result, "pacing").is_null();
  EXPECT_EQ(result["verdict"].text(), was_late ? "invalid" : "pass") << outcome.errors;
  EXPECT_TRUE(has(was_late ? "framedrop/rejected/framedrop-24-1.frames.csv" : "framedrop/framedrop-24.frames.csv"));
  EXPECT_THAT(result["message"].text(), HasSubstr("Variable refresh does not seem to be on"));
}

}  // namespace
}  // namespace screenproof
