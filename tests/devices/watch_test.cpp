#include <fmt/core.h>
#include <gmock/gmock.h>

#include <cmath>
#include <csignal>

#include "analysis/standards/pattern/paint.hpp"
#include "capture/camera/folder_camera.hpp"
#include "capture/display/frame_pacer.hpp"
#include "capture/guided/photo_run.hpp"
#include "capture/modules/loader.hpp"
#include "capture/simulated/box_photos.hpp"
#include "capture/simulated/simulated_display.hpp"
#include "tests/capture/photographer.hpp"
#include "tests/devices/own_home.hpp"
#include "tests/devices/virtual_screen.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

// Boxes of every rate's grid fall on whole pixels.
constexpr PixelSize watched_screen_size{480, 300};

// The real window's pixels on simulated time, since a shared machine cannot keep time to a quarter of a millisecond.
// Each pattern's cycle goes through the window once, and is read back from the screen.
class ReadBackDisplay final : public PatternDisplay {
 public:
  explicit ReadBackDisplay(Clock& clock) : clock_(clock), timeline_(clock, watched_screen_size) {}

  DisplayInfo info() const override { return {.size = window_->info().size}; }
  void show(Pattern pattern) override {
    InjectedClock no_waiting;
    FramePacer pacer(*window_, no_waiting, [](const FrameRecord&) {});
    pacer.start(pattern);
    lit_pixels_.clear();
    for (std::size_t i = 0; i < pattern.frame_count; ++i) {
      read_back(pattern.frame(i));
      pacer.step();
    }
    timeline_.show(std::move(pattern));
  }
  void set_caption(const std::string& text) override {
    if (!text.empty() || has_caption_) caption_seen_at = clock_.now();
    has_caption_ = !text.empty();
  }
  std::vector<FrameRecord> frames_between(Seconds from, Seconds to) const override {
    return timeline_.frames_between(from, to);
  }

  Plane light_s(Seconds from, Seconds to) const {
    Plane sum(watched_screen_size);
    for (const FrameRecord& frame : frames_between(from, to)) {
      const Seconds seen = std::min(to, frame.presented + frame.duration) - std::max(from, frame.presented);
      for (const auto& [pixel, light] : lit_pixels_.at(frame.index)) {
        sum.pixels()[pixel] += light * static_cast<float>(seen.count());
      }
    }
    return sum;
  }

  Seconds caption_seen_at{};

 private:
  void read_back(const Frame& frame) {
    const auto packed = [](CodeRgb code) {
      return static_cast<std::uint32_t>(code.red << 16 | code.green << 8 | code.blue);
    };
    if (!screen_.comes_to_show(paint_frame(frame, watched_screen_size, packed))) {
      throw std::runtime_error("the window does not show its frame");
    }
    const Image<std::uint32_t> shown = screen_.pixels();
    auto& lit = lit_pixels_.emplace_back();
    for (std::size_t i = 0; i < shown.pixels().size(); ++i) {
      const std::uint32_t code = shown.pixels()[i] & 0xFF;
      if (code != 0) lit.emplace_back(i, std::pow(code / 255.0, adaptive_sync_cts.photos.gamma));
    }
  }

  Clock& clock_;
  VirtualScreen screen_{watched_screen_size};
  std::unique_ptr<PatternWindow> window_ = window_module().open_window("");
  SimulatedDisplay timeline_;
  std::vector<std::vector<std::pair<std::size_t, float>>> lit_pixels_;  // Of each frame.
  bool has_caption_ = false;
};

class Watch : public OwnHomeTest {
 protected:
  InjectedClock clock;
  ScriptedOperator person;
  Photographer hand{person, clock};
};

TEST_F(Watch, AWholeRunOfTwentyTwoPhotosPassesWhateverTheirFilesDo) {
  constexpr FrameRateLimits limits{23, 60};
  ReadBackDisplay display(clock);
  PhotoBench bench;
  bench.panel.aspect = 1.6;
  bench.sensor.size = {660, 440};
  std::string test_at_hand;
  std::map<std::string, std::string> test_by_digest;

  const auto photo = [&](SimulatedExposure exposure, BenchSensor::File file) {
    bench.sensor.file = file;
    BenchShot shot{.iso = exposure.iso, .seed = exposure.number};
    shot.taken_at += exposure.start;
    std::string bytes = photograph(bench, display.light_s(exposure.start, exposure.start + exposure.duration), shot);
    test_by_digest[sha256_of(bytes)] = test_at_hand;
    return bytes;
  };
  hand.on_exposed = [&](const SimulatedExposure& exposure) {
    const std::string raw = photo(exposure, BenchSensor::File::dng);
    const std::string name = fmt::format("DSC_{:04}", exposure.number);
    const auto deliver = [&](double delay_s, const std::string& ending, const std::string& bytes) {
      hand.deliver(Seconds(delay_s), name + ending, bytes);
    };
    if (exposure.number == 1) return deliver(0.5, ".DNG", raw);
    EXPECT_LT(display.caption_seen_at, exposure.start);
    if (exposure.number % 5 == 0) {  // Slowly, and so after the next one.
      deliver(0.2, ".DNG", raw.substr(0, raw.size() / 3));
      deliver(2, ".DNG", raw.substr(0, raw.size() * 2 / 3));
      deliver(6, ".DNG", raw);
    } else if (exposure.number % 5 == 1) {  // The JPEG first.
      deliver(0.2, ".JPG", photo(exposure, BenchSensor::File::jpeg));
      deliver(2.7, ".DNG", raw);
    } else {  // Twice at once, and again during the next test.
      deliver(0.4, ".DNG", raw);
      deliver(0.6, "-1.DNG", raw);
      deliver(12, "-2.DNG", raw);
    }
    if (exposure.number == 3) {  // One too many at 23.976 fps, which would pass for 24 fps.
      const SimulatedExposure extra{exposure.start + Seconds(1.1), Seconds(1), 5.6, exposure.iso, true, 100};
      hand.after(Seconds(1.1),
                 [&, extra] { hand.deliver(Seconds(9), "EXTRA.DNG", photo(extra, BenchSensor::File::dng)); });
    }
  };

  std::vector<PhotoTest> tests;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) tests.push_back(jitter_photo_test(rate, limits));
  tests.push_back(framedrop_photo_test(limits.max_hz));
  tests.push_back(random_framedrop_photo_test(limits));
  for (PhotoTest& test : tests) {
    test.pattern = [&, title = test.title, pattern = test.pattern](PixelSize size) {
      test_at_hand = title;
      return pattern(size);
    };
  }
  FolderCamera camera(hand.folder.path(), clock);
  const PhotoRig rig{clock, person, [&]() -> PatternDisplay& { return display; }, [&]() -> Camera& { return camera; }};
  EXPECT_THAT(run_photo_tests(rig, tests, folder.path()).checks, testing::IsEmpty());

  EXPECT_EQ(hand.shots, 22U + 2) << person.heard;  // With the test shot and the flat.
  EXPECT_THAT(person.heard, HasSubstr("Passed over: EXTRA.DNG"));
  for (const PhotoTest& test : tests) {
    for (const std::string& name : test.names) {
      EXPECT_EQ(test_by_digest[hash_input(folder / text_of(test.folder / (name + ".dng"))).sha256], test.title);
    }
  }
  const Value result = run_screenproof({"batch", text_of(folder.path()), "--json"}).json();
  EXPECT_EQ(result["verdict"].text(), "pass") << person.heard;
  EXPECT_EQ(result["results"].array().size(), tests.size());
}

// The program itself, in real time. Whether this machine keeps time is not ours to choose, so only the first photo's
// way into the run's folder is followed.
TEST_F(Watch, TheCommandCopiesAPhotoAndLeavesTheUsersFile) {
  const VirtualScreen screen(watched_screen_size);
  Process run({"sh", "-c", "exec \"$@\" 2>&1", "sh", text_of(program_path()), "capture", "framedrop", "--rate", "24",
               "--watch", text_of(hand.folder.path()), "--out", text_of(folder.path())},
              {.input = std::string(4, '\n')});
  const SteadyClock real_time;
  const auto shoot_when_told = [&](const std::string& words, const std::string& name) {
    EXPECT_TRUE(eventually([&] { return contains(run.output_so_far(), words); })) << run.output_so_far();
    const Seconds start = real_time.now();
    const std::string bytes = framedrop_photo({.time_between_shots = start}, 24, std::nullopt, 1).bytes;
    SteadyClock().sleep_for(start + Seconds(1) - real_time.now());
    hand.folder.write(name, bytes);
    return sha256_of(bytes);
  };
  shoot_when_told("Take one test shot now", "1.DNG");
  const std::string wanted = shoot_when_told("Waiting for 1 photo", "2.DNG");
  const auto holds_it = [&](std::string_view name) {
    try {
      return hash_input(folder / name).sha256 == wanted;
    } catch (const InputError&) {
      return false;
    }
  };
  EXPECT_TRUE(eventually([&] {
    return holds_it("framedrop/framedrop-24.dng") || holds_it("framedrop/rejected/framedrop-24-1.dng");
  })) << run.output_so_far();
  EXPECT_EQ(list_files(hand.folder.path(), true).size(), 2U);
  EXPECT_EQ(hash_input(hand.folder / "2.DNG").sha256, wanted);
  run.signal(SIGINT);
  run.wait();
}

TEST_F(Watch, AFolderThatCannotServeIsRefused) {
  const auto errors_with = [&](const Path& watched) {
    return run_screenproof({"capture", "jitter", "--external-pattern", "--yes", "--watch", text_of(watched), "--out",
                            text_of(folder / "out")})
        .errors;
  };
  EXPECT_THAT(errors_with(folder.path()), HasSubstr("separate folders"));
  EXPECT_THAT(errors_with(folder / "out/in"), HasSubstr("separate folders"));
  EXPECT_THAT(errors_with(folder / "outside"), HasSubstr("outside: cannot be watched"));
}

}  // namespace
}  // namespace screenproof
