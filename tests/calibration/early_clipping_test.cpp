// A sensor that clips far below the white level that its files state, as many of Canon's do.

#include <gmock/gmock.h>

#include "calibration/apply.hpp"
#include "calibration/calibrate.hpp"
#include "calibration/grid.hpp"
#include "calibration/profile_file.hpp"
#include "capture/simulated/calibration_bench.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

struct EarlyClipping {
  double part = 1;
  double spread = 0;  // Where the columns clip apart, the counts pile up at no one level.
};

class EarlyClippingTest : public testing::TestWithParam<EarlyClipping> {};

TEST_P(EarlyClippingTest, AWhiteIsReadTrulyOrMarkedSaturatedAndABracketRecoversIt) {
  // Less sensitive too, so that the bench's exposures suit its range.
  MeasuringCamera camera{.size = {360, 240},
                         .stray_light = 0.0005,
                         .clipping_part = GetParam().part,
                         .clipping_spread = GetParam().spread};
  for (Vector3& row : camera.response) {
    for (double& response : row) response *= GetParam().part;
  }
  const ScratchFolder folder;
  write_calibration_photos(folder / "calibration", camera, false);
  const Calibration calibration = calibrate(folder / "calibration", Seconds(0));
  ASSERT_TRUE(calibration.profile) << calibration.result.find_check("linearity")->message;
  const Profile profile = parse_profile(profile_text(*calibration.profile), "profile");

  int read_truly = 0;
  int saturated = 0;
  for (const double luminance : {400.0, 500.0, 570.0, 600.0, 640.0, 800.0}) {
    const Scene even = [&](Point) { return to_xyz(d65_white, luminance); };
    const Path longer = folder.write("longer.dng", measuring_photo(camera, even, {Seconds(1.0 / 8)}));
    const Path shorter = folder.write("shorter.dng", measuring_photo(camera, even, {Seconds(1.0 / 30)}));
    const auto centre_of = [](const LightMap& map) { return mean_over(map.luminance, {80, 50, 20, 20}); };
    const LightMap alone = apply_profile(profile, {longer});
    if (!alone.saturated.empty() && alone.saturated(90, 60) != 0) {
      ++saturated;
    } else {
      ++read_truly;
      EXPECT_NEAR(centre_of(alone) / luminance, 1, 0.01) << luminance;
    }
    const LightMap bracket = apply_profile(profile, {shorter, longer});
    EXPECT_NEAR(centre_of(bracket) / luminance, 1, 0.01) << luminance;
    EXPECT_EQ(bracket.problem, "") << luminance;
  }
  EXPECT_GE(read_truly, 2);
  EXPECT_GE(saturated, 2);
}

INSTANTIATE_TEST_SUITE_P(Sensors, EarlyClippingTest,
                         testing::Values(EarlyClipping{0.6, 0}, EarlyClipping{0.62, 0.03}, EarlyClipping{0.85, 0.02}));

}  // namespace
}  // namespace screenproof
