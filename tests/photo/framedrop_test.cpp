#include "analysis/photo/framedrop/framedrop.hpp"

#include "tests/photo/scenes.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {
namespace {

Result judged_boxes(BoxScene scene, double rate_hz, std::optional<double> min_hz = {},
                    std::optional<double> given_hz = {}) {
  scene.bench.sensor.size = {1500, 1000};
  const ScratchFolder folder;
  return judge_framedrop(folder.write("photo", framedrop_photo(scene, rate_hz, min_hz, 0).bytes),
                         {given_hz.value_or(rate_hz), min_hz});
}

std::vector<int> dropped_in(const Result& result) {
  std::vector<int> zones;
  for (const Value& zone : result.fields["dropped_zones"].array()) zones.push_back(static_cast<int>(zone.integer()));
  return zones;
}

TEST(Framedrop, NamesEachDroppedZone) {
  for (const double rate_hz : {48.0, 61.0, 144.0, 360.0}) {
    BoxScene scene{.timing = {.dropped_zones = {rate_hz == 61 ? 5 : 0, 11, 30, 31}},
                   .shutter_error = Milliseconds(-0.4)};
    scene.bench.lens.blur = 0.0008;
    const Result result = judged_boxes(scene, rate_hz);
    ASSERT_TRUE(decided_by(result, "dropped-frames", Status::fail)) << rate_hz;
    EXPECT_EQ(dropped_in(result), scene.timing.dropped_zones) << rate_hz;
  }
}

TEST(Framedrop, ADropAtTheEdgeOfASingleRowIsNoPass) {
  EXPECT_NE(judged_boxes({.timing = {.dropped_zones = {0}}}, 61).verdict(), Verdict::pass);
}

TEST(Framedrop, OneProvenDropFailsAndSaysWhy) {
  EXPECT_TRUE(
      decided_by(judged_boxes({.timing = {.dropped_zones = {70}}}, 144), "dropped-frames", Status::fail, "Table 2-3"));
}

TEST(Framedrop, AllowsTheShuttersGapAndOverlap) {
  EXPECT_TRUE(decided_by(judged_boxes({.shutter_error = Milliseconds(-25)}, 144), "dropped-frames", Status::pass,
                         "black stretch"));
  EXPECT_TRUE(decided_by(judged_boxes({.shutter_error = Milliseconds(25)}, 144), "dropped-frames", Status::pass,
                         "doubled stretch"));
}

TEST(Framedrop, LeavesTheShuttersGapOutOfTheDrops) {
  const Result result = judged_boxes({.timing = {.dropped_zones = {5}}, .shutter_error = Milliseconds(-25)}, 144);
  EXPECT_EQ(dropped_in(result), std::vector{5});
}

TEST(Framedrop, AFrameThatIsMerelyDarkWasShown) {
  const BoxScene scene{.timing = {.held_zones = {{40, Milliseconds(5.2)}, {90, Milliseconds(5.2)}}}};
  EXPECT_TRUE(decided_by(judged_boxes(scene, 144), "dropped-frames", Status::pass, "dark boxes"));
}

TEST(Framedrop, FailsAPanelThatSkipsWholeColumns) {
  for (const double contrast : {1000.0, 1e6}) {
    for (const double panel_hz : {72.0, 120.0}) {
      BoxScene scene{.timing = {.fixed_refresh_hz = panel_hz}};
      scene.bench.panel.contrast = contrast;
      scene.brightness = panel_hz / 144;
      EXPECT_TRUE(decided_by(judged_boxes(scene, 144), "dropped-frames", Status::fail))
          << panel_hz << " Hz, contrast " << contrast;
    }
  }
}

TEST(Framedrop, JudgesTheRandomTestAlsoWhereDropsCutThickRows) {
  for (const double rate_hz : {144.0, 165.0}) {
    BoxScene scene{.drive = {.status_text = rate_hz == 144}};
    scene.bench.lens.blur = 0.0008;
    EXPECT_TRUE(decided_by(judged_boxes(scene, rate_hz, 48), "dropped-frames", Status::pass)) << rate_hz;
    scene.timing.dropped_zones = {21, 57};
    EXPECT_TRUE(decided_by(judged_boxes(scene, rate_hz, 48), "dropped-frames", Status::fail)) << rate_hz;
  }
}

TEST(Framedrop, FailsEachNthFrameLostAlsoAtAnEdgeOfAnOled) {
  for (const auto& [every, first] : {std::pair{2, 0}, {2, 1}, {5, 2}, {12, 0}, {12, 11}}) {
    BoxScene scene = jpeg_scene();
    scene.timing = {.lost_every = every, .first_lost = first};
    scene.bench.panel.contrast = 1e6;
    const Result result = judged_boxes(scene, 144);
    ASSERT_TRUE(decided_by(result, "dropped-frames", Status::fail)) << every << " from " << first;
    EXPECT_NEAR(result.find_check("dropped-frames")->value.value(), 144.0 / every, 2);
  }
}

TEST(Framedrop, CountsWhatStatusTextHidesAndJudgesTheRest) {
  BoxScene scene = jpeg_scene();
  scene.drive.large_status_text = true;
  const Result steady = judged_boxes(scene, 144);
  ASSERT_TRUE(decided_by(steady, "visibility", Status::warn, "hides"));
  const ScreenRect text = status_text_area(scene.drive);
  EXPECT_NEAR(static_cast<double>(steady.fields["hidden_zones"].array().size()), 144 * text.width() * text.height(), 6);
  scene.timing.dropped_zones = {20};
  EXPECT_EQ(dropped_in(judged_boxes(scene, 144)), std::vector{20});
}

TEST(Framedrop, ADoubledBoxBeforeHiddenOnesIsNoPass) {
  BoxScene scene = jpeg_scene();
  scene.drive.large_status_text = true;
  scene.timing.dropped_zones = {12};
  EXPECT_TRUE(decided_by(judged_boxes(scene, 144), "dropped-frames", Status::invalid, "under text"));
}

TEST(Framedrop, ANotchIsNoDrop) {
  BoxScene scene = jpeg_scene();
  scene.shutter_error = Milliseconds(-10);
  scene.bench.panel.has_notch = true;
  EXPECT_TRUE(decided_by(judged_boxes(scene, 360), "visibility", Status::warn, "notch"));
}

TEST(Framedrop, NamesItsPremisesAndTheCorners) {
  const Result result = judged_boxes(jpeg_scene(), 144);
  std::vector<std::string> ids;
  for (const Premise& premise : result.premises) {
    ids.push_back(premise.id);
    EXPECT_LE(premise.basis, Basis::stated) << premise.id;
  }
  EXPECT_THAT(ids, testing::ElementsAre("screen", "rate", "exposure", "light", "boxes"));
  EXPECT_EQ(result.fields["photos"].array()[0]["corners"].array().size(), 4);
}

TEST(Framedrop, BlamesNothingElseForAScreenThatIsNotFound) {
  BoxScene scene = jpeg_scene();
  scene.bench.lens.offset = {0.25, 0};
  const Result result = judged_boxes(scene, 144);
  EXPECT_TRUE(decided_by(result, "framing", Status::invalid, "cut off"));
  for (const Check& check : result.checks)
    EXPECT_TRUE(check.id == "framing" || check.status != Status::invalid) << check.id;
}

TEST(Framedrop, RefusesAShapeThatIsNotTheScreens) {
  const ScratchFolder folder;
  const Path photo = folder.write("photo", framedrop_photo(jpeg_scene(), 60, {}, 0).bytes);
  EXPECT_TRUE(decided_by(judge_framedrop(photo, {.rate_hz = 60, .aspect = 4.0 / 3}), "shape", Status::invalid));
}

TEST(Framedrop, APlainGrayScreenIsNoPatternOfOneRow) {
  const ScratchFolder folder;
  EXPECT_EQ(judge_framedrop(folder.write("flat", flat_photo(jpeg_scene(), 0)), {61}).verdict(), Verdict::invalid);
}

TEST(Framedrop, RefusesWhatItCannotResolveOrCount) {
  EXPECT_TRUE(decided_by(judged_boxes({}, 144, {}, 165), "rate", Status::invalid, "shows 12 rows"));
  EXPECT_TRUE(decided_by(judged_boxes({}, 997), "focus", Status::invalid, "too small"));
  BoxScene scene = jpeg_scene();
  scene.bench.lens.blur = 0.007;
  EXPECT_TRUE(decided_by(judged_boxes(scene, 240), "focus", Status::invalid, "run together"));
}

TEST(Framedrop, RefusesAShortExposureByThePicture) {
  BoxScene scene = jpeg_scene();
  scene.exposure = Seconds(0.8);
  scene.bench.sensor.has_exif = false;
  EXPECT_TRUE(decided_by(judged_boxes(scene, 144), "exposure", Status::invalid, "dark"));
}

TEST(Framedrop, GivesNoWrongVerdictOnRandomBenches) {
  int decided = 0;
  for (unsigned seed = 11; seed <= 25; ++seed) {
    const ScratchFolder folder;
    const FramedropTrial trial = framedrop_trial(seed, folder);
    const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
    if (!trial.truth || result.verdict() == Verdict::invalid) continue;
    EXPECT_EQ(result.verdict(), *trial.truth) << "seed " << seed << findings_of(result);
    ++decided;
  }
  EXPECT_GE(decided, 12);
}

TEST(Framedrop, DropsBelowTheStatusTextOfASingleRowFail) {
  const ScratchFolder folder;
  const FramedropTrial trial = field_framedrop_trial(30372, folder.path());
  ASSERT_EQ(grid_of(trial).rows, 1);
  const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
  EXPECT_TRUE(decided_by(result, "dropped-frames", Status::fail));
}

TEST(Framedrop, ADimmerScreenBesideASteadyOneIsNoDrop) {
  const ScratchFolder folder;
  const FramedropTrial trial = field_framedrop_trial(30315, folder.path());
  ASSERT_EQ(trial.truth, Verdict::pass);
  const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
  EXPECT_NE(result.verdict(), Verdict::fail) << findings_of(result);
}

TEST(Framedrop, ABezelIsNoDropInASingleRow) {
  for (const unsigned seed : {50009, 50173}) {
    const ScratchFolder folder;
    const FramedropTrial trial = field_framedrop_trial(seed, folder.path());
    ASSERT_EQ(trial.truth, Verdict::pass);
    const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
    EXPECT_NE(result.verdict(), Verdict::fail) << seed << findings_of(result);
  }
}

TEST(Framedrop, ABlackLastColumnInClutterIsNoNarrowerScreen) {
  const ScratchFolder folder;
  const FramedropTrial trial = field_framedrop_trial(40482, folder.path());
  const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
  EXPECT_TRUE(decided_by(result, "dropped-frames", Status::fail));
}

TEST(Framedrop, ADropInASingleRowIsNotTheScreensEdge) {
  const ScratchFolder folder;
  const FramedropTrial trial = field_framedrop_trial(40398, folder.path());
  ASSERT_EQ(trial.truth, Verdict::fail);
  const Result result = judge_framedrop(trial.file, {trial.rate_hz, trial.random_min_hz});
  EXPECT_NE(result.verdict(), Verdict::pass) << findings_of(result);
}

}  // namespace
}  // namespace screenproof
