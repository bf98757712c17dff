#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/io/images/image_writer.hpp"
#include "analysis/photo/desaturate.hpp"
#include "analysis/photo/jitter/difference.hpp"
#include "tests/photo/scenes.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {
namespace {

TEST(Jitter, PassesASteadyDisplayAndLabelsItSimulated) {
  const Result result = judged_pair({});
  EXPECT_TRUE(decided_by(result, "cadence", Status::pass));
  EXPECT_TRUE(result.simulated);
  EXPECT_EQ(result.fields["zones"].array().size(), 24);
}

TEST(Jitter, FailsThePullDownThatTheDifferenceImagePasses) {
  const BoxScene scene{.timing = {.fixed_refresh_hz = 60}};
  const std::string a = jitter_photo(scene, fps(24), 0).bytes;
  const std::string b = jitter_photo(scene, fps(24), 1).bytes;
  EXPECT_TRUE(decided_by(judged_files(a, b, {.rate = fps(24)}), "cadence", Status::fail,
                         "3:2 pull-down: the display seems fixed at 60 Hz"));
  EXPECT_TRUE(decided_by(judged_files(a, b, {.rate = fps(24), .difference_only = true}), "difference", Status::pass));
}

TEST(Jitter, NamesOtherFixedRefreshRates) {
  EXPECT_TRUE(
      decided_by(judged_pair({.timing = {.fixed_refresh_hz = 144}}, 50), "cadence", Status::fail, "fixed at 144 Hz"));
  EXPECT_TRUE(
      decided_by(judged_pair({.timing = {.fixed_refresh_hz = 75}}, 60), "cadence", Status::fail, "fixed at 75 Hz"));
}

TEST(Jitter, SwappingThePhotosOnlyChangesTheSigns) {
  const BoxScene scene{.timing = {.jitter_rms = Milliseconds(2)}, .aperture_error = 0.03};
  const std::string a = jitter_photo(scene, fps(30), 0).bytes;
  const std::string b = jitter_photo(scene, fps(30), 1).bytes;
  const Result forward = judged_files(a, b, {.rate = fps(30)});
  const Result backward = judged_files(b, a, {.rate = fps(30)});
  EXPECT_TRUE(decided_by(forward, "difference", Status::fail));
  for (std::size_t zone = 0; zone < 30; ++zone) {
    EXPECT_NEAR(forward.fields["zones"].array()[zone]["delta"].number(),
                -backward.fields["zones"].array()[zone]["delta"].number(), 0.1);
  }
}

TEST(Jitter, StatusTextDustAndHotPixelsMoveNoZone) {
  BoxScene scene{.drive = {.status_text = true}, .shake = {0.003, 0.002}};
  scene.bench.lens.dust_specks = 25;
  scene.bench.sensor.hot_pixels = 300;
  const Result result = judged_pair(scene, 60);
  EXPECT_TRUE(decided_by(result, "cadence", Status::pass));
  const Value::Array& zones = result.fields["zones"].array();
  EXPECT_TRUE(zones[0]["delta"].is_null());
  EXPECT_TRUE(zones[0]["duration_ms"].is_null());
  for (const Value& zone : zones) EXPECT_LT(zone["delta"].is_null() ? 0 : std::abs(zone["delta"].number()), 0.5);
}

TEST(Jitter, ScalesRawToTheCamerasPreview) {
  BoxScene with_preview;
  with_preview.bench.sensor.has_preview = true;
  EXPECT_NEAR(*judged_pair(with_preview).find_check("gray-level")->value,
              *judged_pair(jpeg_scene()).find_check("gray-level")->value, 1);
}

TEST(Jitter, AFlatPhotoDividesOutMura) {
  JitterTrial trial{{.scene = {.timing = {.jitter_rms = Milliseconds(0.15)}}}, fps(24)};
  trial.scene.bench.panel.mura = 0.03;
  const ScratchFolder folder;
  for (int shot = 0; shot < 2; ++shot) {
    const BoxPhoto photo = jitter_photo(trial.scene, trial.rate, shot);
    trial.files[shot] = folder.write(std::to_string(shot), photo.bytes);
    trial.shown[shot] = photo.shown;
  }
  const auto judged_with = [&](const std::string& flat) {
    return judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate, .flat = folder.write("flat", flat)});
  };
  EXPECT_LT(root_mean_square(duration_errors_ms(trial, judged_with(flat_photo(trial.scene, 2)))), 0.05);
  trial.scene.timing.fixed_refresh_hz = 60;
  EXPECT_TRUE(
      decided_by(judged_with(jitter_photo(trial.scene, trial.rate, 2).bytes), "flat", Status::invalid, "plain gray"));
}

TEST(Jitter, WarnsWhereTheVerdictHangsOnRounding) {
  const std::vector<Check> checks = difference_checks({1, {1.6, -1.7, 1.55, 0.0, 0.0}}, 2);
  ASSERT_EQ(checks.size(), 2);
  EXPECT_EQ(checks[0].status, Status::fail);
  EXPECT_EQ(checks[1].status, Status::warn);
}

TEST(PhotoChecks, RefuseMoireAndTooMuchBlur) {
  BoxScene scene = jpeg_scene();
  scene.bench.lens.blur = 0.02;
  EXPECT_TRUE(decided_by(judged_pair(scene, 60), "focus", Status::invalid, "run together"));
  scene.bench.lens.blur = 0.0005;
  scene.bench.lens.moire = 0.1;
  EXPECT_TRUE(decided_by(judged_pair(scene), "focus", Status::invalid, "Defocus"));
}

TEST(PhotoChecks, RefuseAWrongExposureWithOrWithoutExif) {
  for (const bool has_exif : {true, false}) {
    for (const double exposure_s : {0.5, 0.7, 0.8, 1.3, 1.6}) {
      for (const double hz : {24.0, 60.0}) {
        BoxScene scene = jpeg_scene();
        scene.exposure = Seconds(exposure_s);
        scene.bench.sensor.has_exif = has_exif;
        const Result result = judged_pair(scene, hz);
        EXPECT_EQ(result.verdict(), Verdict::invalid) << exposure_s << " s at " << hz << findings_of(result);
        if (has_exif || exposure_s > 0.6) {
          EXPECT_TRUE(decided_by(result, "exposure", Status::invalid, "1 s")) << exposure_s << " s at " << hz;
        }
      }
    }
  }
}

TEST(PhotoChecks, NeverFailADisplayForTheShuttersTiming) {
  for (unsigned seed = 1; seed <= 8; ++seed) {
    BoxScene scene{.drive = {.shutter_skew = Milliseconds(40)}, .shutter_error = Milliseconds(seed % 2 == 0 ? 9 : -9)};
    scene.bench.seed = seed;
    const Result result = judged_pair(scene, 60);
    EXPECT_TRUE(result.verdict() == Verdict::pass || decided_by(result, "exposure", Status::invalid, "shutter"))
        << findings_of(result);
  }
}

TEST(PhotoChecks, NameAnIsoThatMendsTheGrayLevel) {
  for (const double brightness : {0.25, 2.2, 4.0}) {
    BoxScene scene = jpeg_scene();
    scene.brightness = brightness;
    const Result refused = judged_pair(scene, 60);
    ASSERT_TRUE(decided_by(refused, "gray-level", Status::invalid, "Set ISO"));
    scene.brightness = refused.fields["recommended_iso"].number() / fps(60).iso;
    EXPECT_TRUE(decided_by(judged_pair(scene, 60), "gray-level", Status::pass)) << brightness;
  }
}

TEST(PhotoChecks, WarnOfAThinBorderAndRefuseNone) {
  BoxScene scene;
  scene.bench.lens.fill = 0.975;
  EXPECT_TRUE(decided_by(judged_pair(scene), "framing", Status::warn, "Move back"));
  scene.bench.lens.fill = 1.1;
  EXPECT_TRUE(decided_by(judged_pair(scene), "framing", Status::invalid, "cut off"));
}

TEST(PhotoChecks, RefuseACameraThatWasMoved) {
  EXPECT_TRUE(decided_by(judged_pair({.shake = {0.04, 0}}), "shake", Status::invalid, "tripod"));
}

TEST(PhotoChecks, RefuseOneExposureTwice) {
  const std::string raw = jitter_photo({}, fps(24), 0).bytes;
  const std::string jpeg = jitter_photo(jpeg_scene(), fps(24), 0).bytes;
  const Plane codes = desaturate(read_photo(ScratchFolder().write("a", jpeg)));
  Image<Rgb8> resaved(codes.size());
  for (std::size_t i = 0; i < codes.pixels().size(); ++i) {
    const auto code = static_cast<std::uint8_t>(std::lround(codes.pixels()[i]));
    resaved.pixels()[i] = {code, code, code};
  }
  for (const std::string& twin :
       {jpeg, jpeg + "tail", raw, encode_png(resaved), encode_jpeg(resaved, 92), encode_jpeg(resaved, 60)}) {
    EXPECT_TRUE(
        decided_by(judged_files(jpeg, twin, {.rate = fps(24)}), "distinct-photos", Status::invalid, "same exposure"));
  }
}

TEST(PhotoChecks, RefuseDifferentSettingsAndSizes) {
  BoxScene other{.brightness = 1.25};
  const std::string first = jitter_photo({}, fps(24), 0).bytes;
  EXPECT_TRUE(decided_by(judged_files(first, jitter_photo(other, fps(24), 1).bytes, {.rate = fps(24)}),
                         "camera-settings", Status::invalid, "ISO (100 and 125)"));
  other.bench.sensor.size = {600, 400};
  EXPECT_THROW(judged_files(first, jitter_photo(other, fps(24), 1).bytes, {.rate = fps(24)}), InputError);
}

TEST(PhotoChecks, RefuseARateThatTheVisibleGridContradicts) {
  for (const BoxScene& scene :
       {BoxScene{.timing = {.jitter_rms = Milliseconds(2)}}, BoxScene{.drive = {.black_lines = true}}}) {
    const Result result =
        judged_files(jitter_photo(scene, fps(60), 0).bytes, jitter_photo(scene, fps(60), 1).bytes, {.rate = fps(24)});
    EXPECT_TRUE(decided_by(result, "rate", Status::invalid, "59.94 or 60"));
  }
}

TEST(PhotoChecks, RefuseAWrongRateThatWouldAverageAFewLateFramesAway) {
  const BoxScene late{.timing = {.held_zones = {{2, Milliseconds(1.6)}, {14, Milliseconds(1.6)}}}};
  const Result result =
      judged_files(jitter_photo({}, fps(24), 0).bytes, jitter_photo(late, fps(24), 1).bytes, {.rate = fps(25)});
  EXPECT_TRUE(decided_by(result, "rate", Status::invalid, "23.976 or 24"));
}

TEST(PhotoChecks, DoNotTakeSeamsForAnotherRatesGrid) {
  const ScratchFolder folder;
  const JitterTrial trial = jitter_trial(368, folder);
  ASSERT_TRUE(trial.scene.drive.seams);
  EXPECT_TRUE(decided_by(judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate}), "rate", Status::pass));
}

class JitterSweep : public testing::TestWithParam<unsigned> {};

TEST_P(JitterSweep, GivesNoWrongVerdictOnRandomBenches) {
  int decided = 0;
  for (unsigned seed = GetParam(); seed < GetParam() + 10; ++seed) {
    const ScratchFolder folder;
    const JitterTrial trial = jitter_trial(seed, folder);
    const Result result = judge_jitter(trial.files[0], trial.files[1], {.rate = trial.rate});
    if (!trial.truth || result.verdict() == Verdict::invalid) continue;
    EXPECT_EQ(result.verdict(), *trial.truth) << "seed " << seed << findings_of(result);
    ++decided;
  }
  EXPECT_GE(decided, 8);
}

INSTANTIATE_TEST_SUITE_P(Seeds, JitterSweep, testing::Values(11, 31, 71, 111));

}  // namespace
}  // namespace screenproof
