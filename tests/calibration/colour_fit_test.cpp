#include "calibration/colour_fit.hpp"

#include <gmock/gmock.h>

#include "calibration/accuracy.hpp"
#include "calibration/exposure.hpp"

namespace screenproof {
namespace {

constexpr Matrix3 camera_from_xyz{{{0.8, 0.1, -0.1}, {-0.3, 1.2, 0.2}, {0.02, 0.1, 0.6}}};

ReferencePatch patch_of(Vector3 rgb) {
  const Vector3 xyz = multiply(xyz_from_rgb(p3_d65_primaries), rgb);
  return {"patch", multiply(camera_from_xyz, xyz), xyz[1], to_chromaticity({xyz[0], xyz[1], xyz[2]})};
}

std::vector<ReferencePatch> four_colours() {
  return {patch_of({0, 0, 300}), patch_of({300, 300, 300}), patch_of({300, 0, 0}), patch_of({0, 300, 0})};
}

void expect_inverts_the_camera(const ColourFit& fit) {
  const Matrix3 product = multiply(fit.xyz_from_light, camera_from_xyz);
  for (int row = 0; row < 3; ++row) {
    for (int column = 0; column < 3; ++column) EXPECT_NEAR(product[row][column], row == column ? 1 : 0, 1e-9);
  }
}

TEST(ColourFit, FourColoursNeedOnlyThePrimariesChromaticities) {
  std::vector<ReferencePatch> patches = four_colours();
  patches[2].luminance *= 1.03;
  const ColourFit fit = fit_colour(patches);
  EXPECT_EQ(fit.method, ColourMethod::four_colour);
  expect_inverts_the_camera(fit);

  Result result;
  const Accuracy accuracy = judge_accuracy(fit, result);
  EXPECT_FALSE(accuracy.meets_displayhdr);
  EXPECT_TRUE(accuracy.meets_iec);
  EXPECT_EQ(result.find_check("luminance-displayhdr")->status, Status::fail);
  // Its chromaticities fit by construction, which proves nothing.
  EXPECT_EQ(result.find_check("colour-displayhdr")->status, Status::warn);
}

TEST(ColourFit, MorePatchesTakeLeastSquaresAndShowAWrongReading) {
  std::vector<ReferencePatch> patches = four_colours();
  patches.insert(patches.end(), {patch_of({2, 2, 2}), patch_of({200, 100, 0}), patch_of({0, 50, 90})});
  EXPECT_EQ(fit_colour(patches).method, ColourMethod::least_squares);
  expect_inverts_the_camera(fit_colour(patches));

  patches[5].name = "orange";
  patches[5].colour->x += 0.02;
  Result result;
  EXPECT_FALSE(judge_accuracy(fit_colour(patches), result).meets_iec);
  EXPECT_THAT(result.find_check("colour-iec")->message, testing::HasSubstr("orange"));
}

TEST(ColourFit, GraysAloneOrAMonochromeSensorGiveLuminanceOnly) {
  const ColourFit grays =
      fit_colour({patch_of({1, 1, 1}), patch_of({9, 9, 9}), patch_of({50, 50, 50}), patch_of({99, 99, 99})});
  EXPECT_EQ(grays.method, ColourMethod::luminance_only);
  EXPECT_NEAR(grays.residuals[0].luminance_error, 0, 1e-12);
  Result result;
  judge_accuracy(grays, result);
  EXPECT_EQ(result.verdict(), Verdict::incomplete);

  std::vector<ReferencePatch> patches = four_colours();
  for (ReferencePatch& patch : patches) patch.light = {patch.light[1], patch.light[1], patch.light[1]};
  EXPECT_EQ(fit_colour(patches).method, ColourMethod::luminance_only);
}

TEST(Exposure, MarksStandForStops) {
  EXPECT_DOUBLE_EQ(shutter_stop_s(1.0 / 60), 1.0 / 64);
  EXPECT_DOUBLE_EQ(shutter_stop_s(30), 32);
  EXPECT_NEAR(1 / shutter_stop_s(1.0 / 100), 101.6, 0.05);
  EXPECT_DOUBLE_EQ(shutter_stop_s(1.0 / 45), 1.0 / 45);
  EXPECT_DOUBLE_EQ(exposure_of({.exposure = Seconds(1.0 / 60), .iso = 200, .f_number = 11}, {}), 2.0 / 60 / 128);
}

}  // namespace
}  // namespace screenproof
