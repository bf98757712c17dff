// What a lone pair can and cannot prove, from the files to the verdict.

#include "analysis/io/photo/exif.hpp"
#include "tests/photo/scenes.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {
namespace {

// Frames that are off by `size_ms`, in an order that no row repeats.
DisplayTiming scattered_errors(double size_ms) {
  DisplayTiming timing;
  for (const int sign : {1, -1, -1, 1, 0, -1, 1, 1, 0, -1, 1, -1}) timing.duration_errors.emplace_back(sign * size_ms);
  return timing;
}

class LostFrames : public testing::TestWithParam<int> {};

TEST_P(LostFrames, FailAtEveryPhase) {
  for (int first = 0; first < GetParam(); ++first) {
    BoxScene scene = jpeg_scene();
    scene.timing = {.lost_every = GetParam(), .first_lost = first};
    EXPECT_TRUE(decided_by(judged_pair(scene, 60), "cadence", Status::fail, "dropped")) << first;
  }
}

INSTANTIATE_TEST_SUITE_P(EveryNth, LostFrames, testing::Values(2, 3, 5, 10));

TEST(JitterProof, OneDroppedFrameFailsThoughItPutsOnlyTwoZonesOff) {
  EXPECT_TRUE(
      decided_by(judged_pair({.timing = {.dropped_zones = {15}}}, 25), "cadence", Status::fail, "a frame is dropped"));
}

TEST(JitterProof, DroppedFramesFailWhereTheDoubledBoxesClip) {
  BoxScene scene = jpeg_scene();
  scene.timing.lost_every = 2;
  scene.brightness = 1.7;
  EXPECT_TRUE(decided_by(judged_pair(scene, 25), "cadence", Status::fail, "dropped"));
}

TEST(JitterProof, AStallAtTheSamePlaceInBothPhotosIsNotTheShutters) {
  DisplayTiming stalling{.duration_errors = std::vector(24, Milliseconds(-20.0 / 23))};
  stalling.duration_errors[9] = Milliseconds(20);
  EXPECT_TRUE(decided_by(judged_pair({.timing = stalling}), "cadence", Status::invalid, "stalls once a second"));
  EXPECT_TRUE(
      decided_by(judged_pair({.timing = {.held_zones = {{9, Milliseconds(8)}}}}), "cadence", Status::fail, "8 ms"));
}

TEST(JitterProof, ABoxThatStaysUpForALostEdgeRowNeverPasses) {
  BoxScene scene{.timing = {.dropped_zones = {18, 19, 20, 21, 22, 23}}};
  scene.bench.panel.contrast = 1e6;
  EXPECT_NE(judged_pair(scene).verdict(), Verdict::pass);
}

TEST(JitterProof, ACameraOnItsSideDoesNotAverageUnevenFramesAway) {
  BoxScene scene{.timing = scattered_errors(1)};
  scene.bench.lens.roll_rad = 1.57;
  scene.bench.lens.fill = 0.55;
  EXPECT_TRUE(decided_by(judged_pair(scene), "rate", Status::invalid, "on its side"));
}

TEST(JitterProof, TearingFailsAndIsNamed) {
  EXPECT_TRUE(decided_by(judged_pair({.drive = {.tearing_hz = 144}}, 50), "cadence", Status::fail, "torn"));
}

TEST(JitterProof, SlowPwmIsNamedAndNotBlamedOnTheFrames) {
  BoxScene scene{.drive = {.pwm_hz = 210, .pwm_duty = 0.4, .scan_out = Milliseconds(7)}};
  const Result steady = judged_pair(scene, 25);
  EXPECT_TRUE(decided_by(steady, "backlight", Status::invalid, "PWM"));
  EXPECT_EQ(steady.find_check("cadence")->status, Status::skipped);
  scene.timing.fixed_refresh_hz = 60;
  EXPECT_TRUE(decided_by(judged_pair(scene, 24), "cadence", Status::fail));
}

TEST(JitterProof, ShortPulsesOfTheBacklightAreNotTears) {
  for (const double pwm_hz : {430, 834}) {
    const Result result =
        judged_pair({.drive = {.pwm_hz = pwm_hz, .pwm_duty = 0.15, .scan_out = Milliseconds(14)}}, 50);
    EXPECT_NE(result.verdict(), Verdict::fail) << findings_of(result);
  }
}

TEST(JitterProof, BenchesThatOnceGotAWrongVerdictDoNot) {
  // Three of five columns beside status text; PWM nearly in step with the frames; two mirrored windows on borders;
  // an even second monitor beside a screen that has a black line in the middle of the photo; bands of PWM beside the
  // black lines; a 32:9 OLED whose last column is black, in a dark room; noise beside a 16:10 screen, like a
  // column's leakage; a mirrored pane as wide as a box, like a tear; a shutter's shading over three
  // boxes; dark clutter beside the screen, like a black column.
  for (const unsigned seed : {20203, 21203, 11887, 20452, 31063, 31712, 50268, 60400, 71189, 71435, 71534}) {
    const ScratchFolder folder;
    const JitterTrial trial = field_jitter_trial(seed, folder.path());
    const Result result = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate});
    EXPECT_THAT(result.verdict(), testing::AnyOf(*trial.truth, Verdict::invalid)) << seed << findings_of(result);
  }
}

TEST(JitterProof, AShapeThatABlackColumnCouldFakeIsTakenOnTheUsersWord) {
  BoxScene scene;
  scene.bench.panel.aspect = 1.6;
  const Result of_ten_columns = judged_pair(scene, 60);
  EXPECT_EQ(of_ten_columns.verdict(), Verdict::pass) << findings_of(of_ten_columns);
  EXPECT_EQ(basis_of(of_ten_columns, "screen"), Basis::stated);
  EXPECT_EQ(basis_of(judged_pair(scene, 24), "screen"), Basis::measured);
}

TEST(JitterProof, TwoBlackStretchesAreLostFramesThoughNoBoxIsDoubled) {
  const Result result = judged_pair({.timing = {.fixed_refresh_hz = 22}}, 24);
  EXPECT_TRUE(decided_by(result, "cadence", Status::fail, "2 of 24 frames are dropped"));
}

TEST(JitterProof, AThinWhiteBezelIsNotTakenForBlur) {
  const ScratchFolder folder;
  const JitterTrial trial = field_jitter_trial(30346, folder.path());
  const Result result = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate});
  EXPECT_EQ(result.verdict(), Verdict::pass) << findings_of(result);
}

TEST(JitterProof, ScatteredErrorsFailOnAPanelWithDriverBlocks) {
  BoxScene scene{.timing = scattered_errors(1)};
  scene.bench.panel.driver_gains = {1, 1.02};
  EXPECT_TRUE(decided_by(judged_pair(scene, 24), "cadence", Status::fail));
}

TEST(JitterProof, DriverBlocksThatEndInsideZonesAreNeitherTimingNorAnotherGrid) {
  BoxScene scene;
  scene.bench.panel.driver_gains = {1, 1.02, 1, 1.02, 1, 1.02};
  EXPECT_TRUE(decided_by(judged_pair(scene, 25), "cadence", Status::pass));
}

TEST(JitterProof, AMirroredWindowNeverFailsASteadyDisplay) {
  // Its edges lie on zone borders: one, two that meet, and all but one.
  for (const MirroredWindow window : {MirroredWindow{{0.42, 0.45}, {1.0 / 6 - 0.007, 0.6}},
                                      MirroredWindow{{0.3, 0.3}, {0.4, 0.4}}, MirroredWindow{{0.7, 0.5}, {0.4, 0.5}}}) {
    BoxScene scene;
    scene.bench.room.window = window;
    scene.bench.room.window->light = 0.04;
    const Result result = judged_pair(scene, 24);
    EXPECT_NE(result.verdict(), Verdict::fail) << findings_of(result);
  }
}

TEST(JitterProof, AWindowWithPanesWhoseEdgesFallOnBordersNeverFailsASteadyDisplay) {
  for (const double centre_x : {0.34, 0.37, 0.4, 0.43}) {
    BoxScene scene;
    scene.bench.room.window = {.centre = {centre_x, 0.48}, .size = {0.3, 0.56}, .bars = {0.02, 0.03}, .light = 0.045};
    const Result result = judged_pair(scene, 24);
    EXPECT_NE(result.verdict(), Verdict::fail) << centre_x << findings_of(result);
  }
}

TEST(JitterProof, GlareThatDilutesTheStepsDoesNotPassThem) {
  BoxScene scene{.timing = scattered_errors(0.75)};
  scene.bench.lens.veiling_glare = 0.4;
  scene.bench.room.wall_light = 0.3;
  EXPECT_NE(judged_pair(scene, 60).verdict(), Verdict::pass);
}

TEST(JitterProof, ALampThatIsSwitchedOnBetweenThePhotosIsNotJitter) {
  BoxScene lit;
  lit.bench.room.window = {.centre = {0.3, 0.4}, .size = {0.45, 0.6}, .light = 0.05, .softness = 0.3};
  const Result result =
      judged_files(jitter_photo({}, fps(24), 0).bytes, jitter_photo(lit, fps(24), 1).bytes, {.rate = fps(24)});
  EXPECT_TRUE(decided_by(result, "changed-light", Status::invalid, "room's light"));
}

TEST(JitterProof, SaysThatTheRateAndTheMotionAreOnTheUsersWord) {
  const Result result =
      judged_files(jitter_photo({}, fps(24), 0).bytes, jitter_photo({}, fps(24), 1).bytes, {.rate = fps(60)});
  EXPECT_TRUE(decided_by(result, "rate", Status::pass, "on your word"));
  EXPECT_EQ(basis_of(result, "rate"), Basis::stated);
  EXPECT_EQ(basis_of(result, "motion"), Basis::stated);
  EXPECT_EQ(basis_of(result, "screen"), Basis::measured);
}

TEST(JitterProof, TheShuttersBoxShowsMotionAndExposesAWrongRate) {
  const BoxScene scene{.shutter_error = Milliseconds(1)};
  const std::string a = jitter_photo(scene, fps(24), 0).bytes;
  const std::string b = jitter_photo(scene, fps(24), 1).bytes;
  EXPECT_EQ(basis_of(judged_files(a, b, {.rate = fps(24)}), "motion"), Basis::measured);
  EXPECT_TRUE(decided_by(judged_files(a, b, {.rate = fps(60)}), "rate", Status::invalid));
}

TEST(JitterProof, FilesWithOneSubSecondTimeAreOneExposureWhateverTheyShow) {
  BoxScene scene = jpeg_scene();
  scene.bench.sensor.has_exif = false;
  const CameraSettings stamp{.taken_at = Seconds(1'767'225'600.37), .has_sub_second_time = true};
  const auto stamped = [&](int shot) { return with_exif(jitter_photo(scene, fps(24), shot).bytes, stamp); };
  EXPECT_TRUE(decided_by(judged_files(stamped(0), stamped(1), {.rate = fps(24)}), "distinct-photos", Status::invalid));
}

}  // namespace
}  // namespace screenproof
