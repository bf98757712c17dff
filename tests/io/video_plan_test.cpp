#include "analysis/io/export/video_plan.hpp"

#include <gmock/gmock.h>

#include "analysis/standards/pattern/catalogue.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;

VideoPlan plan_of(const char* name, std::optional<double> rate_hz = {}, std::optional<Seconds> duration = {}) {
  return plan_video(catalogue_pattern(name, {.size = {64, 36}, .limits = FrameRateLimits{20, 144}}), rate_hz, duration);
}

TEST(VideoPlan, AStillIsOneFrameUnlessADurationIsGiven) {
  EXPECT_THAT(plan_of("pluge-sdr").frames, ElementsAre(0));
  EXPECT_EQ(plan_of("pluge-sdr", 50, Seconds(2)).frames.size(), 100U);
}

TEST(VideoPlan, FractionalRatesStayExactWithOneFrameForEachBox) {
  const VideoPlan plan = plan_of("jitter-23.976");
  EXPECT_EQ(plan.rate_numerator, 24000);
  EXPECT_EQ(plan.rate_denominator, 1001);
  ASSERT_EQ(plan.frames.size(), 24U);
  for (std::size_t i = 0; i < 24; ++i) EXPECT_EQ(plan.frames[i], i);
}

TEST(VideoPlan, HeldPicturesKeepTheirTimes) {
  const VideoPlan flash = plan_of("flash");
  EXPECT_EQ(flash.length(), Seconds(62));
  EXPECT_EQ(std::count(flash.frames.begin(), flash.frames.end(), 0U) / flash.rate_hz(), 2);
  const VideoPlan rise = plan_of("rise-time", 60, Seconds(20));
  ASSERT_EQ(rise.frames.size(), 1200U);
  EXPECT_THAT((std::array{rise.frames[299], rise.frames[300], rise.frames[599], rise.frames[600]}),
              ElementsAre(0, 1, 1, 0));
}

TEST(VideoPlan, ALongCycleIsCutUnlessADurationIsGiven) {
  EXPECT_TRUE(plan_of("white-patch").excerpt);
  EXPECT_EQ(plan_of("white-patch").frames.size(), 20U);
  EXPECT_EQ(plan_of("white-patch", {}, Seconds(1800)).frames.back(), 3599U);
}

TEST(VideoPlan, VariableRefreshKeepsEveryFrameAndListsItsTime) {
  const VideoPlan plan = plan_of("framedrop-random");
  ASSERT_EQ(plan.durations.size(), plan.frames.size());
  EXPECT_EQ(plan.frames.back() + 1, plan.frames.size());
  EXPECT_THAT(plan.durations, testing::Each(testing::AnyOf(Seconds(1.0 / 20), Seconds(1.0 / 144))));
}

}  // namespace
}  // namespace screenproof
