#include "analysis/photometry/colour_metrics.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

namespace screenproof {
namespace {

// The vectors are those published with the colour-science library.
TEST(DeltaItp, ReproducesThePublishedVectors) {
  const Vector3 ictcp = ictcp_from_xyz({0.20654008, 0.12197225, 0.05136952});
  EXPECT_NEAR(ictcp[0], 0.06858097, 1e-7);
  EXPECT_NEAR(ictcp[1], -0.00283842, 1e-7);
  EXPECT_NEAR(ictcp[2], 0.06020983, 1e-7);
  EXPECT_NEAR(delta_itp({0.4885468072, -0.04739350675, 0.07475401302}, {0.4899203231, -0.04567508203, 0.07361341775}),
              1.426572247, 1e-6);
}

TEST(PqCodes, ReproduceTable91) {
  for (const auto& [code, luminance] : std::vector<std::pair<int, double>>{{256, 5.172},
                                                                           {340, 14.958},
                                                                           {452, 50.825},
                                                                           {520, 100.23},
                                                                           {592, 199.15},
                                                                           {616, 249.03},
                                                                           {636, 299.55},
                                                                           {692, 499.33},
                                                                           {728, 691.16}}) {
    EXPECT_NEAR(luminance_of_pq_code(code), luminance, luminance * 1e-4) << code;
  }
}

// The table pads 24.7 and 95.5 with a zero.
TEST(PqCodes, ReproduceTableA1ToItsLastDigit) {
  const std::vector<std::pair<int, std::string>> table{
      {0, "0"},        {8, "0.0015"},   {16, "0.0054"},  {24, "0.0119"},  {36, "0.0277"},  {48, "0.0520"},
      {56, "0.0738"},  {64, "0.101"},   {120, "0.498"},  {153, "0.992"},  {156, "1.051"},  {193, "2.015"},
      {206, "2.483"},  {253, "4.962"},  {254, "5.031"},  {256, "5.172"},  {307, "10.05"},  {340, "14.96"},
      {384, "24.7"},   {450, "49.79"},  {452, "50.83"},  {515, "95.5"},   {520, "100.23"}, {592, "199.15"},
      {616, "249.03"}, {636, "299.55"}, {668, "401.51"}, {692, "499.33"}, {712, "598.33"}, {728, "691.16"},
      {768, "990.02"}, {769, "998.93"}, {807, "1404"},   {884, "2803"},   {892, "3013"},   {924, "4024"},
      {1023, "10000"}};
  for (const auto& [code, printed] : table) {
    const std::size_t point = printed.find('.');
    const double last_digit = point == std::string::npos ? 1 : std::pow(0.1, printed.size() - point - 1);
    EXPECT_NEAR(luminance_of_pq_code(code), std::stod(printed), last_digit) << code;
  }
  EXPECT_NEAR(luminance_of_pq_code(846), 1991.8, 0.1);  // Printed as 2000.
}

TEST(GamutArea, IsThirtyEightPercentForNtsc) {
  EXPECT_NEAR(gamut_area_percent(gamut_of({{0.67, 0.33}, {0.21, 0.71}, {0.14, 0.08}, {}})), 38, 0.2);
}

TEST(Coverage, CountsOnlyWhatLiesInsideTheTarget) {
  const Gamut target{{{0, 0}, {2, 0}, {0, 2}}};
  EXPECT_NEAR(coverage_percent({{{1, 0}, {3, 0}, {1, 2}}}, target), 25, 1e-9);
  EXPECT_EQ(coverage_percent({{{5, 5}, {9, 5}, {5, 9}}}, target), 0);
  EXPECT_NEAR(coverage_percent(gamut_of(p3_d65_primaries), gamut_of(bt709_primaries)), 100, 1e-9);
}

TEST(Coverage, GivesTheSameSharedAreaEitherWayRound) {
  std::mt19937 random(1);
  std::uniform_real_distribution<double> coordinate(0, 0.6);
  const auto triangle = [&] {
    Gamut gamut;
    for (Uv& corner : gamut) corner = {coordinate(random), coordinate(random)};
    return gamut;
  };
  for (int round = 0; round < 500; ++round) {
    const Gamut a = triangle();
    const Gamut b = triangle();
    EXPECT_NEAR(coverage_percent(a, b) * gamut_area_percent(b), coverage_percent(b, a) * gamut_area_percent(a), 1e-6);
  }
}

}  // namespace
}  // namespace screenproof
