#include "calibration/calibrate.hpp"

#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/screen/screen.hpp"
#include "calibration/apply.hpp"
#include "calibration/exposure.hpp"
#include "calibration/grid.hpp"
#include "calibration/profile_file.hpp"
#include "capture/simulated/calibration_bench.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

class CalibrateTest : public testing::Test {
 protected:
  // Small, for speed, and with a good lens, so that the tests of accuracy are not tests of glare.
  explicit CalibrateTest(MeasuringCamera chosen = {.size = {360, 240}, .stray_light = 0.0005})
      : camera(std::move(chosen)) {
    write_calibration_photos(folder.path(), camera);
  }

  Calibration calibrated() const { return calibrate(folder.path(), Seconds(0)); }

  // As a user gets it: through the file.
  Profile profile() const { return parse_profile(profile_text(calibrated().profile.value()), "profile"); }

  Path photo(const Scene& scene, MeasuringShot shot) {
    shot.seed = ++photos_taken;
    return trials.write(std::to_string(shot.seed) + ".dng", measuring_photo(camera, scene, shot));
  }

  void retake(const std::string& name, const Scene& scene, const MeasuringShot& shot) const {
    write_file(folder / name, measuring_photo(camera, scene, shot));
  }

  void expect_retake(const std::string& step, const std::string& advice) const {
    const Calibration calibration = calibrated();
    EXPECT_FALSE(calibration.profile);
    EXPECT_EQ(calibration.result.find_check(step)->status, Status::invalid);
    EXPECT_THAT(calibration.result.find_check(step)->message, HasSubstr(advice));
  }

  MeasuringCamera camera;
  ScratchFolder folder;
  ScratchFolder trials;
  unsigned photos_taken = 100;
};

class UsualCameraTest : public CalibrateTest {
 protected:
  UsualCameraTest() : CalibrateTest(MeasuringCamera()) {}
};

Xyz spot_of(const LightMap& map, Point at) {
  const PixelRect spot = spot_around(at, map.size(), 0.025);
  return {mean_over(map.x, spot), mean_over(map.luminance, spot), mean_over(map.z, spot)};
}

void expect_within_tolerance(Xyz read, Xyz truth) {
  EXPECT_NEAR(read.y / truth.y, 1, 0.02);
  EXPECT_NEAR(to_chromaticity(read).x, to_chromaticity(truth).x, 0.003);
  EXPECT_NEAR(to_chromaticity(read).y, to_chromaticity(truth).y, 0.003);
}

TEST_F(UsualCameraTest, FindsWhatTheCameraWasBuiltWith) {
  const Calibration calibration = calibrated();
  EXPECT_EQ(calibration.result.verdict(), Verdict::pass);
  EXPECT_TRUE(calibration.result.simulated);
  EXPECT_EQ(calibration.result.inputs.size(), list_files(folder.path(), false).size());
  const Profile& found = calibration.profile.value();
  EXPECT_EQ(found.date, "2026-01-01");
  EXPECT_EQ(found.instrument.serial_number, "0001");
  EXPECT_EQ(found.bad_pixels.size(), static_cast<std::size_t>(camera.hot_pixels + camera.dead_pixels));
  EXPECT_NEAR(found.distortion, camera.distortion, 0.004);
  EXPECT_NEAR(found.stray_light, camera.stray_light, 0.0002);
  for (const double light : {0.1, 0.4, 0.8}) {
    const auto signal = static_cast<float>(light * (1 - camera.compression * light));
    EXPECT_NEAR(straightened(signal, found.exposure) / light, 1, 0.005);
  }
  EXPECT_TRUE(found.exposure.shutter_in_stops);
  EXPECT_NEAR(found.exposure.iso.at(1).factor, 0.96 * 0.96, 0.005);
}

TEST_F(UsualCameraTest, ReadsOtherPatternsWithinTwoPercentAndThreeThousandths) {
  struct Trial {
    std::string pattern;
    MeasuringShot shot;
    std::vector<Point> points{{0.5, 0.5}};
  };
  const std::vector<Point> all_over{{0.5, 0.5}, {0.1, 0.1}, {0.9, 0.1}, {0.1, 0.9}, {0.9, 0.9}, {0.3, 0.7}};
  const std::vector<Trial> all_trials{{"patch-red", {Seconds(1.0 / 8)}},
                                      {"patch-blue", {Seconds(1.0 / 30)}},
                                      {"gray-256", {Seconds(8)}},
                                      {"gray-520", {.exposure = Seconds(1.0 / 15), .iso = 400}},
                                      {"gray-692", {.exposure = Seconds(1.0 / 250), .f_number = 2.8}},
                                      {"gray-636", {.exposure = Seconds(1.0 / 4), .f_number = 11}},
                                      {"full-green-50pct", {Seconds(1)}, all_over},
                                      {"checker-5x5-white", {Seconds(1.0 / 8)}, all_over}};
  const Profile made = profile();
  const ScreenView view =
      find_screen(apply_profile(made, {photo(display_scene("full-white"), {Seconds(1.0 / 15)})}).luminance)
          .view.value();
  EXPECT_NEAR(view.distortion, 0, 0.006);
  for (const Trial& trial : all_trials) {
    SCOPED_TRACE(trial.pattern);
    const Scene scene = display_scene(trial.pattern);
    const LightMap map = apply_profile(made, {photo(scene, trial.shot)});
    EXPECT_TRUE(map.saturated.empty());
    for (const Point point : trial.points)
      expect_within_tolerance(spot_of(map, view.image_from_screen(point)), scene(point));
  }
}

TEST_F(CalibrateTest, FourColoursAreEnough) {
  const ScratchFolder few;
  write_calibration_photos(few.path(), camera, false);
  const Profile made = calibrate(few.path(), Seconds(0)).profile.value();
  EXPECT_EQ(made.colour_method, ColourMethod::four_colour);
  const Scene scene = display_scene("gray-452");
  const LightMap map = apply_profile(made, {photo(scene, {Seconds(1)})});
  expect_within_tolerance(spot_of(map, middle_of(map.size())), scene({0.5, 0.5}));
}

TEST_F(CalibrateTest, ABracketSpansFromAThousandToAFewHundredths) {
  // A small highlight, whose glare is far under the black.
  const Scene scene = [](Point at) { return to_xyz(d65_white, length(at - Point{0.2, 0.5}) < 0.02 ? 1000 : 0.05); };
  const Profile made = profile();
  const Path brief = photo(scene, {Seconds(1.0 / 30)});
  const Path lengthy = photo(scene, {Seconds(30)});
  const LightMap map = apply_profile(made, {lengthy, brief, photo(scene, {Seconds(1)})});
  EXPECT_TRUE(map.saturated.empty());
  EXPECT_EQ(map.problem, "");
  EXPECT_NEAR(*map.max_luminance, 1000, 40);
  EXPECT_NEAR(spot_of(map, middle_of(map.size())).y, 0.05, 0.002);
  EXPECT_LT(*map.black_floor, 0.06);

  EXPECT_GT(*apply_profile(made, {brief}).black_floor, 1);
  EXPECT_FALSE(apply_profile(made, {lengthy}).saturated.empty());
}

TEST_F(CalibrateTest, ABlackUnderTheGlareIsOnlyBounded) {
  const Profile made = profile();
  const Scene scene = display_scene("corner-box");
  const double truth = scene({0.5, 0.5}).y;
  const Path lengthy = photo(scene, {Seconds(15)});
  for (const LightMap& map :
       {apply_profile(made, {photo(scene, {Seconds(1.0 / 15)}), lengthy}), apply_profile(made, {lengthy})}) {
    const double read = spot_of(map, middle_of(map.size())).y;
    EXPECT_GT(read, 1.1 * truth);
    EXPECT_GT(*map.black_floor, read);
    EXPECT_GT(*map.floor_for(read), read);
    EXPECT_LT(*map.floor_for(read), 1.2 * read);
  }
}

TEST_F(CalibrateTest, AFaintLeakInTheDarkFramesCannotMakeABlackLookBetter) {
  const Scene leak = [](Point) { return to_xyz(d65_white, 0.02); };
  retake("dark-02.dng", leak, {Seconds(1)});
  retake("dark-03.dng", leak, {Seconds(8)});
  const LightMap map = apply_profile(profile(), {photo([](Point) { return to_xyz(d65_white, 0.05); }, {Seconds(8)})});
  const double read = spot_of(map, middle_of(map.size())).y;
  EXPECT_LT(read, 0.04);
  EXPECT_GE(*map.floor_for(read), 0.05);
}

TEST_F(CalibrateTest, ABracketOfChangingLightHasAProblem) {
  const LightMap map = apply_profile(profile(), {photo(display_scene("gray-520"), {Seconds(1.0 / 8)}),
                                                 photo(display_scene("gray-540"), {Seconds(1.0 / 2)})});
  EXPECT_THAT(map.problem, HasSubstr("disagree"));
}

TEST_F(CalibrateTest, ADarkFrameWithLightMustBeRetaken) {
  retake("dark-02.dng", [](Point) { return to_xyz(d65_white, 3); }, {Seconds(1)});
  expect_retake("dark-frame", "Cap the lens");
}

TEST_F(CalibrateTest, AFlatOfTheScreenAloneOrAClippedOneMustBeRetaken) {
  retake("flat-01.dng", display_scene("full-white"), {Seconds(1.0 / 15)});
  expect_retake("flat-field", "corner to corner");
  retake("flat-01.dng", [](Point) { return to_xyz(d65_white, 500); }, {Seconds(1)});
  expect_retake("flat-field", "overexposed");
}

TEST_F(CalibrateTest, ASeriesThatIsUnsteadyOrShortMustBeRetaken) {
  retake("linearity-03.dng", display_scene("full-gray-80pct"), {Seconds(1.0 / 30)});
  expect_retake("linearity", "steady light");
  for (const char* name : {"linearity-01.dng", "linearity-02.dng", "linearity-03.dng"})
    std::filesystem::remove(folder / name);
  expect_retake("linearity", "at least 4 shutter speeds");
}

TEST_F(CalibrateTest, AClippedPatchOrAMissingTrapMustBeRetaken) {
  std::filesystem::remove(folder / "stray-light-exp2.dng");
  retake("stray-light-exp1.dng", display_scene("full-white"), {Seconds(1.0 / 15)});
  expect_retake("stray-light", "black trap");
  retake("full-red.dng", display_scene("full-red"), {Seconds(2)});
  expect_retake("reference", "full-red.dng is overexposed");
}

TEST_F(CalibrateTest, SwappedPhotosFailAndSpoilEveryMap) {
  retake("full-gray-50pct.dng", display_scene("full-gray-30pct"), {Seconds(0.5)});
  const Calibration calibration = calibrated();
  EXPECT_EQ(calibration.result.verdict(), Verdict::fail);
  EXPECT_THAT(apply_profile(*calibration.profile, {folder / "screen.dng"}).problem, HasSubstr("Calibrate again"));
}

TEST_F(CalibrateTest, AMissingStepIsIncompleteAndErrsOnTheSafeSide) {
  for (const char* name : {"flat-01.dng", "stray-light-exp1.dng", "stray-light-exp2.dng"})
    std::filesystem::remove(folder / name);
  const Calibration calibration = calibrated();
  EXPECT_EQ(calibration.result.verdict(), Verdict::incomplete);
  EXPECT_EQ(calibration.profile->stray_light, 0.02);
  EXPECT_THAT(apply_profile(*calibration.profile, {folder / "screen.dng"}).warnings,
              testing::Contains(HasSubstr("flat-field, stray-light")));
}

TEST_F(CalibrateTest, APhotoFromAnotherCameraIsAnError) {
  MeasuringCamera other = camera;
  other.serial_number = "0002";
  write_file(folder / "screen.dng", measuring_photo(other, display_scene("full-white"), {Seconds(1.0 / 15)}));
  EXPECT_THAT([&] { calibrated(); },
              testing::ThrowsMessage<InputError>(testing::AllOf(HasSubstr("screen.dng"), HasSubstr("0002"))));
}

}  // namespace
}  // namespace screenproof
