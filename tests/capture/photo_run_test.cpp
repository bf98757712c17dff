#include "capture/guided/photo_run.hpp"

#include <gmock/gmock.h>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/display/variable_refresh.hpp"
#include "capture/guided/alignment.hpp"
#include "capture/simulated/display_photo.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

// The simulated display, driven by a computer that can be told to run late.
class LateDisplay final : public PatternDisplay {
 public:
  explicit LateDisplay(Clock& clock) : screen(clock) {}

  DisplayInfo info() const override { return {.size = screen.info().size, .mode_rate_hz = mode_rate_hz}; }
  void show(Pattern pattern) override { screen.show(std::move(pattern)); }
  void set_caption(const std::string& text) override { caption = text; }
  std::vector<FrameRecord> frames_between(Seconds from, Seconds to) const override {
    std::vector<FrameRecord> frames = screen.frames_between(from, to);
    if (frames.size() > 10 && is_late()) frames[10].presented += Milliseconds(0.4);
    return frames;
  }
  Premise variable_refresh() const override { return refresh; }

  SimulatedDisplay screen;
  std::string caption;
  double mode_rate_hz = 144;
  std::function<bool()> is_late = [] { return false; };
  Premise refresh{"variable-refresh", Basis::measured, "Variable refresh is on"};
};

class PhotoRun : public testing::Test {
 protected:
  // The tests of the flat ask for one.
  PhotoRun() {
    scene.bench.sensor.size = {660, 440};
    tests[0].flat.reset();
  }

  PhotoRig rig() {
    return {clock, person, [&]() -> PatternDisplay& { return display; }, [&]() -> Camera& { return camera; }};
  }
  PhotoRunOutcome run() { return run_photo_tests(rig(), tests, folder.path()); }
  Verdict verdict_at_25() {
    return tests.at(0).judge({folder / "jitter/25/a.dng", folder / "jitter/25/b.dng"}, {}).verdict();
  }
  std::vector<std::string> names_in(std::string_view subfolder) const {
    std::vector<std::string> names;
    for (const Path& file : list_files(folder / subfolder, false)) names.push_back(text_of(file.filename()));
    return names;
  }

  static constexpr FrameRateLimits limits{48, 144};
  std::vector<PhotoTest> tests{jitter_photo_test(adaptive_sync_cts.jitter.rates[2], limits)};
  ScratchFolder folder;
  InjectedClock clock;
  ScriptedOperator person;
  BoxScene scene;
  LateDisplay display{clock};
  std::vector<double> isos;
  SimulatedCamera camera{clock, [this](const SimulatedExposure& exposure) {
                           EXPECT_EQ(display.caption, "");
                           isos.push_back(exposure.iso);
                           return photograph_display(display.screen, scene, exposure);
                         }};
};

TEST_F(PhotoRun, LeavesAPairWithItsFrameLogsAndTakesNothingTwice) {
  EXPECT_THAT(run().checks, IsEmpty());
  EXPECT_THAT(names_in("jitter/25"), ElementsAre("a.dng", "a.frames.csv", "b.dng", "b.frames.csv"));
  EXPECT_FALSE(std::filesystem::exists(folder / "jitter/25/rejected"));
  EXPECT_THAT(read_text(folder / "jitter/25/a.frames.csv"), HasSubstr("\n49,20.0000,"));
  EXPECT_TRUE(run().has_photos);
  EXPECT_THAT(person.heard, HasSubstr("already taken, pass"));
  EXPECT_THAT(isos, ElementsAre(100, 100));
}

TEST_F(PhotoRun, AFailureIsAResultAndIsNotRetaken) {
  scene.timing.fixed_refresh_hz = 60;
  const PhotoRunOutcome outcome = run();
  EXPECT_EQ(isos.size(), 2U);
  EXPECT_EQ(verdict_at_25(), Verdict::fail);
  EXPECT_THAT(outcome.checks, IsEmpty());
  EXPECT_EQ(outcome.variable_refresh.value().basis, Basis::measured);
}

TEST_F(PhotoRun, AFailureIsInvalidWhileVariableRefreshIsInDoubt) {
  scene.timing.fixed_refresh_hz = 60;
  display.refresh = variable_refresh_premise({.route = DisplayRoute::wayland}, {}, {});
  person.on_confirm = [&] { EXPECT_THAT(isos, IsEmpty()); };
  const PhotoRunOutcome doubted = run();
  EXPECT_THAT(person.heard, HasSubstr("cannot be confirmed"));
  EXPECT_FALSE(doubted.has_photos);
  EXPECT_EQ(doubted.checks.at(0).id, "variable-refresh");
  EXPECT_EQ(doubted.checks.at(0).status, Status::invalid);
  EXPECT_THAT(read_text(folder / "jitter/25/rejected/a-1.txt"), HasSubstr("cannot be confirmed"));

  // Still unconfirmed, but now on: the same command retakes the pair, and a pass stands.
  scene.timing = {};
  person.on_confirm = {};
  EXPECT_EQ(run().checks.at(0).status, Status::warn);
  EXPECT_EQ(verdict_at_25(), Verdict::pass);
}

TEST_F(PhotoRun, CorrectsTheIsoAndKeepsTheCorrection) {
  scene.brightness = 0.25;
  tests.push_back(jitter_photo_test(adaptive_sync_cts.jitter.rates[7], limits));
  run();
  ASSERT_EQ(isos.size(), 7U);
  EXPECT_EQ(isos[6], isos[2]);  // The flat.
  EXPECT_GE(isos[2], 250);
  EXPECT_NEAR(isos[4] / isos[2], 2, 0.3);
  EXPECT_EQ(verdict_at_25(), Verdict::pass);
  EXPECT_THAT(read_text(folder / "jitter/25/rejected/a-1.txt"), HasSubstr("gray-level"));
}

TEST_F(PhotoRun, RetakesAPhotoThatOurOwnTimingSpoiled) {
  display.is_late = [&] { return isos.size() == 2; };
  EXPECT_THAT(run().checks, IsEmpty());
  EXPECT_EQ(isos.size(), 3U);
  EXPECT_THAT(names_in("jitter/25/rejected"), ElementsAre("b-1.dng", "b-1.frames.csv", "b-1.txt"));
}

TEST_F(PhotoRun, ALateComputerIsInvalidAndLeavesNothingToBlameTheDisplayFor) {
  display.is_late = [&] { return isos.size() >= 2; };
  const PhotoRunOutcome outcome = run();
  EXPECT_FALSE(outcome.has_photos);
  ASSERT_EQ(outcome.checks.size(), 1U);
  EXPECT_EQ(outcome.checks[0].id, "pacing");
  EXPECT_EQ(outcome.checks[0].status, Status::invalid);
  EXPECT_THAT(names_in("jitter/25"), IsEmpty());
}

TEST_F(PhotoRun, CarriesOnAfterCtrlC) {
  person.wants_to_stop = [&] { return isos.size() == 1; };
  EXPECT_THROW(run(), Interrupted);
  const std::string first = read_file(folder / "jitter/25/a.dng", 1 << 24);
  person.wants_to_stop = {};
  run();
  EXPECT_EQ(isos.size(), 2U);
  EXPECT_EQ(read_file(folder / "jitter/25/a.dng", 1 << 24), first);
  EXPECT_EQ(verdict_at_25(), Verdict::pass);
}

TEST_F(PhotoRun, AsksTheOperatorToMendWhatItCannot) {
  scene.bench.lens.fill = 1.2;
  person.on_confirm = [&] { scene.bench.lens.fill = 0.75; };
  run();
  EXPECT_THAT(person.heard, HasSubstr("framing"));
  EXPECT_EQ(verdict_at_25(), Verdict::pass);
}

TEST_F(PhotoRun, UnusablePhotosAreLeftToBeReportedAndRetakenNextTime) {
  scene.bench.lens.fill = 1.2;
  EXPECT_TRUE(run().has_photos);
  EXPECT_EQ(isos.size(), 6U);
  EXPECT_EQ(verdict_at_25(), Verdict::invalid);
  scene.bench.lens.fill = 0.75;
  run();
  EXPECT_EQ(verdict_at_25(), Verdict::pass);
}

class PhotoRunWithFlat : public PhotoRun {
 protected:
  PhotoRunWithFlat() {
    tests = {jitter_photo_test(adaptive_sync_cts.jitter.rates[2], limits),
             jitter_photo_test(adaptive_sync_cts.jitter.rates[7], limits)};
  }

  // In place of the analysis: each pair has this check invalid, unless a flat suits it and mends that.
  void judge_by_script(const std::string& invalid_check, bool flat_suits, bool flat_mends) {
    for (PhotoTest& test : tests) {
      test.judge = [=](const std::vector<Path>&, const PhotoAids& aids) {
        const bool is_mended = aids.flat && flat_suits && flat_mends;
        PhotoFindings result{.checks = {{.id = invalid_check, .status = is_mended ? Status::pass : Status::invalid}}};
        if (aids.flat) result.checks.push_back({.id = "flat", .status = flat_suits ? Status::pass : Status::warn});
        return result;
      };
    }
  }
};

TEST_F(PhotoRunWithFlat, TakesOneThatSuitsEveryRate) {
  EXPECT_THAT(run().checks, IsEmpty());
  EXPECT_THAT(names_in("jitter"), ElementsAre("flat.dng", "flat.frames.csv"));
  const PhotoFindings result =
      tests[1].judge({folder / "jitter/50/a.dng", folder / "jitter/50/b.dng"}, {folder / "jitter/flat.dng"});
  EXPECT_EQ(result.verdict(), Verdict::pass);
  EXPECT_EQ(result.find_check("flat")->status, Status::pass);
  EXPECT_EQ(read_camera_settings(folder / "jitter/flat.dng").exposure, Seconds(1));
  run();
  EXPECT_THAT(isos, ElementsAre(100, 100, 100, 200, 200));
}

TEST_F(PhotoRunWithFlat, TakesItAfterCtrlCButNotForAFinishedFolder) {
  tests.pop_back();
  person.wants_to_stop = [&] { return isos.size() == 2; };
  EXPECT_THROW(run(), Interrupted);
  person.wants_to_stop = {};
  run();
  EXPECT_EQ(isos.size(), 3U);
  ASSERT_TRUE(std::filesystem::remove(folder / "jitter/flat.dng"));
  folder.write("result.json", "{}");
  EXPECT_TRUE(run().has_photos);
  EXPECT_EQ(isos.size(), 3U);
}

TEST_F(PhotoRunWithFlat, MuraGetsAFlatAndNoRetake) {
  judge_by_script("cadence", true, true);
  run();
  EXPECT_EQ(isos.size(), 5U);
  EXPECT_THAT(person.heard, Not(HasSubstr("invalid")));
}

TEST_F(PhotoRunWithFlat, MuraIsLeftToTheSetWhereNoFlatIsTaken) {
  judge_by_script("cadence", true, true);
  for (PhotoTest& test : tests) test.flat.reset();
  run();
  run();
  EXPECT_EQ(isos.size(), 4U);
}

TEST_F(PhotoRunWithFlat, ASlowBacklightIsRetakenOnlyByTheNextRun) {
  judge_by_script("backlight", true, false);
  run();
  EXPECT_EQ(isos.size(), 5U);
  run();
  EXPECT_EQ(isos.size(), 9U);
}

TEST_F(PhotoRunWithFlat, GivesUpOnFlatsThatDoNotSuit) {
  judge_by_script("cadence", false, false);
  const PhotoRunOutcome outcome = run();
  EXPECT_EQ(isos.size(), 6U);
  EXPECT_THAT(names_in("jitter"), IsEmpty());
  ASSERT_EQ(outcome.checks.size(), 1U);
  EXPECT_EQ(outcome.checks[0].id, "flat");
}

TEST_F(PhotoRun, FrameDropUsesFourTimesTheRate) {
  tests = {framedrop_photo_test(60), random_framedrop_photo_test({48, 60})};
  run();
  EXPECT_THAT(isos, ElementsAre(250, 250));
  EXPECT_THAT(names_in("framedrop"), ElementsAre("framedrop-60.dng", "framedrop-60.frames.csv",
                                                 "framedrop-random-48-60.dng", "framedrop-random-48-60.frames.csv"));
  EXPECT_THAT(person.heard, Not(HasSubstr("fail")));
}

TEST_F(PhotoRun, AlignmentAdvisesUntilAShotIsGood) {
  scene.bench.lens.fill = 1.2;
  scene.bench.lens.blur = 0.0005;
  scene.bench.lens.moire = 0.2;
  person.wants_to_stop = [&] {
    const std::string heard = lower_case(person.heard);
    if (contains(heard, "move back")) scene.bench.lens.fill = 0.75;
    if (contains(heard, "defocus a little more")) scene.bench.lens.moire = 0;
    return false;
  };
  const Result result = run_alignment(rig(), tests[0].pattern, adaptive_sync_cts.jitter.rates[2], folder.path(), 5);
  EXPECT_THAT(person.heard, HasSubstr("Shot 3: good"));
  EXPECT_EQ(result.verdict(), Verdict::pass);
}

TEST_F(PhotoRun, AlignmentThatNeverGetsGoodIsInvalid) {
  scene.bench.lens.fill = 1.2;
  EXPECT_EQ(run_alignment(rig(), tests[0].pattern, adaptive_sync_cts.jitter.rates[2], folder.path(), 2).verdict(),
            Verdict::invalid);
  EXPECT_EQ(isos.size(), 2U);
}

TEST_F(PhotoRun, RefusesADesktopModeThatIsTooSlow) {
  display.mode_rate_hz = 60;
  tests = {framedrop_photo_test(144)};
  EXPECT_THAT(failure_of([&] { run(); }), HasSubstr("needs 144 Hz"));
  EXPECT_THAT(isos, IsEmpty());
}

}  // namespace
}  // namespace screenproof
