#include <gtest/gtest.h>

#include <cmath>

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

TEST(JitterLimits, EveryCellOfTable92IsOneMillisecondInGamma22) {
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    for (int gray = 100; gray <= 210; gray += 5) {
      const double one_millisecond = gray * (std::pow(1 + rate.whole_hz / 1000.0, 1 / 2.2) - 1);
      EXPECT_EQ(adaptive_sync_cts.failing_delta(gray, rate), std::ceil(one_millisecond)) << gray << " at " << rate.name;
    }
  }
}

TEST(JitterLimits, TheRowAtOrBelowTheGrayLevelCounts) {
  EXPECT_EQ(adaptive_sync_cts.failing_delta(149.4, *video_rate_near(60)), 4);
  EXPECT_EQ(adaptive_sync_cts.failing_delta(149.6, *video_rate_near(60)), 5);
}

TEST(BoxGrid, FollowsVesasPatternProgram) {
  for (const auto& [rate_hz, grid] : {std::pair{24.0, BoxGrid{6, 4}},
                                      {25, {5, 5}},
                                      {30, {6, 5}},
                                      {48, {8, 6}},
                                      {50, {10, 5}},
                                      {59.94, {10, 6}},
                                      {144, {12, 12}},
                                      {165, {15, 11}},
                                      {240, {16, 15}},
                                      {149, {149, 1}}}) {
    EXPECT_EQ(box_grid(rate_hz), grid) << rate_hz;
  }
  for (int rate_hz = 24; rate_hz <= 1000; ++rate_hz) EXPECT_EQ(box_grid(rate_hz).count(), rate_hz);
}

TEST(BoxGrid, RandomBoxesTileEachRowAndGiveEqualLight) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    double covered = 0;
    for (const BoxFrame& box : random_rate_boxes(48, 144, seed)) {
      covered += box.area.width() * box.area.height();
      EXPECT_NEAR(box.light * box.duration.count(), 1.0 / 144, 1e-12);
    }
    EXPECT_NEAR(covered, 1, 1e-9);
  }
}

}  // namespace
}  // namespace screenproof
