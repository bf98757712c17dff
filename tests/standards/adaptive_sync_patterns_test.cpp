#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/image.hpp"
#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/pattern/text.hpp"

namespace screenproof {
namespace {

constexpr PixelSize full_hd{1920, 1080};
constexpr FrameRateLimits gaming{48, 144};

std::vector<double> rates_of(const FrameTimeline& timeline) {
  std::vector<double> rates_hz;
  for (const Seconds duration : timeline) rates_hz.push_back(std::round(1e6 / duration.count()) / 1e6);
  return rates_hz;
}

long frames_at(double rate_hz, const FrameTimeline& timeline) {
  const std::vector<double> rates_hz = rates_of(timeline);
  return std::count(rates_hz.begin(), rates_hz.end(), rate_hz);
}

Seconds cycle_of(const Pattern& pattern) {
  Seconds cycle{0};
  for (std::size_t i = 0; i < pattern.frame_count; ++i) cycle += pattern.frame(i).duration;
  return cycle;
}

TEST(FrameMultiplier, FollowsTheExamplesOfClauses3_8And6_3_2) {
  EXPECT_EQ(frame_multiplier(60000.0 / 1001, {60, 144}), 1);
  EXPECT_EQ(frame_multiplier(24000.0 / 1001, {48, 144}), 2);
  EXPECT_EQ(frame_multiplier(24000.0 / 1001, {60, 144}), 3);
  EXPECT_EQ(frame_multiplier(24000.0 / 1001, {24, 144}), 1);
  EXPECT_EQ(frame_multiplier(48000.0 / 1001, {50, 144}), 2);
}

TEST(FrameMultiplier, AllTenRatesFitTheMediaSyncRange) {
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates)
    EXPECT_EQ(frame_multiplier(rate.hz(), {48, 60}), rate.whole_hz < 48 ? 2 : 1);
}

TEST(FrameMultiplier, RefusesARateThatNoMultipleFits) { EXPECT_THROW(frame_multiplier(48, {56, 75}), Error); }

TEST(FrameTimelines, ZigzagIsTheExampleOfClause6_3_3_1) {
  std::vector<double> wanted;
  for (int hz = 24; hz <= 144; ++hz) wanted.push_back(hz);
  for (int hz = 143; hz > 24; --hz) wanted.push_back(hz);
  EXPECT_EQ(rates_of(zigzag_timeline({24, 144})), wanted);
  for (const FrameRateLimits& widest : {FrameRateLimits{20, 200}, FrameRateLimits{40, 400}}) {
    const FrameTimeline timeline = zigzag_timeline(widest);
    EXPECT_LT(std::accumulate(timeline.begin(), timeline.end(), Seconds(0)), Seconds(5));
  }
}

TEST(FrameTimelines, SquareIsTheExamplesOfClause6_3_3_2) {
  EXPECT_EQ(frames_at(48, square_timeline({48, 144})), 12);
  EXPECT_EQ(frames_at(144, square_timeline({48, 144})), 36);
  EXPECT_EQ(square_timeline({48, 144}).size(), 48U);
  EXPECT_THAT(frames_at(60, square_timeline({60, 165})), testing::AnyOf(14, 16));
  EXPECT_EQ(frames_at(165, square_timeline({60, 165})), 42);
}

TEST(FrameTimelines, SquareRampsAtTheLimitsAndKeepsItsPlateaus) {
  // 13.9 ms lie between the ends, so the limits of Table 2-1 need one frame each way.
  const FrameTimeline timeline = square_timeline({48, 144, Milliseconds(8.5), Milliseconds(9.75)});
  ASSERT_EQ(timeline.size(), 50U);
  EXPECT_NEAR(Milliseconds(timeline[36] - timeline[35]).count(), 8.5, 1e-9);
  EXPECT_NEAR(Milliseconds(timeline[48] - timeline[49]).count(), 9.75, 1e-9);
}

TEST(FrameTimelines, SineIsGentleAtTheEndsAndSteepBetween) {
  const std::vector<double> rates_hz = rates_of(sine_timeline(gaming));
  const std::size_t quarter = rates_hz.size() / 4;
  EXPECT_EQ(rates_hz[0], 48);
  EXPECT_EQ(rates_hz[2 * quarter], 144);
  EXPECT_LT(rates_hz[1] - rates_hz[0], 0.1);
  EXPECT_GT(rates_hz[quarter + 1] - rates_hz[quarter], 1);
}

TEST(FrameTimelines, EverySweepKeepsToAnyRangeAndLimits) {
  std::mt19937 dice(4);
  for (int trial = 0; trial < 40; ++trial) {
    const double min_hz = 20.0 + dice() % 50;
    const FrameRateLimits limits{min_hz, min_hz + dice() % 300, Milliseconds(0.25 * (1 + dice() % 40)),
                                 Milliseconds(0.25 * (1 + dice() % 40))};
    for (const FrameTimeline& timeline :
         {zigzag_timeline(limits), square_timeline(limits), sine_timeline(limits), random_timeline(limits, trial)}) {
      for (std::size_t i = 0; i < timeline.size(); ++i) {
        const double change_ms = Milliseconds(timeline[(i + 1) % timeline.size()] - timeline[i]).count();
        ASSERT_LE(change_ms, limits.max_duration_increase.count() + 1e-6);
        ASSERT_LE(-change_ms, limits.max_duration_decrease.count() + 1e-6);
        ASSERT_GE(1 / timeline[i].count(), limits.min_hz - 1e-6);
        ASSERT_LE(1 / timeline[i].count(), limits.max_hz + 1e-6);
      }
    }
  }
}

TEST(AdaptiveSyncPatterns, JitterLightsEachPixelOnceAtTheExactRate) {
  constexpr PixelSize awkward{137, 77};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    const Pattern pattern = jitter_pattern(awkward, rate, gaming);
    Image<int> frames_lit(awkward);
    for (std::size_t i = 0; i < pattern.frame_count; ++i) {
      const auto [area, colour] = pattern.frame(i).patches.at(0);
      EXPECT_EQ(colour, gray_code(255));
      for (int y = area.y; y < area.y + area.height; ++y) {
        for (int x = area.x; x < area.x + area.width; ++x) ++frames_lit(x, y);
      }
    }
    const auto [fewest, most] = std::minmax_element(frames_lit.pixels().begin(), frames_lit.pixels().end());
    EXPECT_EQ(*fewest, rate.whole_hz < 48 ? 2 : 1);
    EXPECT_EQ(*most, *fewest);
    EXPECT_NEAR(cycle_of(pattern).count(), rate.fractional ? 1.001 : 1, 1e-12);
  }
}

TEST(AdaptiveSyncPatterns, FrameDropLeavesTheBlackLinesDark) {
  const Pattern pattern = framedrop_pattern(full_hd, 144);
  EXPECT_EQ(pattern.frame_count, 144U);
  EXPECT_EQ(pattern.frame(13).patches.at(0).area, (PixelRect{160, 99, 160, 72}));
}

TEST(AdaptiveSyncPatterns, RandomFrameDropIgnoresSuccessiveLimitsAndFillsASecond) {
  const Pattern pattern = random_framedrop_pattern(full_hd, {48, 144, Milliseconds(1), Milliseconds(1)});
  std::set<long> rates_hz;
  for (std::size_t i = 0; i < pattern.frame_count; ++i)
    rates_hz.insert(std::lround(1 / pattern.frame(i).duration.count()));
  EXPECT_THAT(rates_hz, testing::ElementsAre(48, 144));
  EXPECT_NEAR(cycle_of(pattern).count(), 1, 0.03);
}

TEST(AdaptiveSyncPatterns, GrayToGrayTakesAll72TransitionsOnATenthOfTheScreen) {
  const Pattern pattern = adaptive_sync_pattern("g2g", full_hd, gaming);
  std::multiset<std::pair<int, int>> transitions;
  for (std::size_t i = 0; i < pattern.frame_count; ++i) {
    const int from = pattern.frame(i).patches.at(0).colour.red;
    const int to = pattern.frame((i + 1) % pattern.frame_count).patches.at(0).colour.red;
    if (from != to) transitions.emplace(from, to);
  }
  EXPECT_EQ(transitions.size(), 72U);
  EXPECT_EQ(std::set(transitions.begin(), transitions.end()).size(), 72U);
  EXPECT_NEAR(cycle_of(pattern).count(), 72 * 0.25, 1e-9);
  EXPECT_EQ(pattern.frame(0).patches.at(0).area, (PixelRect{732, 312, 455, 455}));
  EXPECT_EQ(pattern.frame(0).background, gray_code(127));
  EXPECT_EQ(adaptive_sync_pattern("g2g-white", full_hd, gaming).frame(0).background, gray_code(255));
}

TEST(AdaptiveSyncPatterns, GrayToGrayHoldsEachLevelAsClause7512Says) {
  const auto frames_held = [](double rate_hz) {
    const Pattern pattern = adaptive_sync_pattern("g2g", full_hd, FrameRateLimits{20, rate_hz});
    std::size_t frames = 1;
    while (pattern.frame(frames).patches.at(0).colour == pattern.frame(0).patches.at(0).colour) ++frames;
    EXPECT_EQ(pattern.frame_count, 72 * frames);
    return frames;
  };
  for (const auto& [rate_hz, frames] :
       {std::pair{240.0, 60U}, {75, 20}, {165, 42}, {170, 44}, {185, 48}, {59.94, 16}, {144.05, 38}}) {
    EXPECT_EQ(frames_held(rate_hz), frames) << rate_hz;
  }
  for (std::size_t rate_hz = 24; rate_hz <= 1000; ++rate_hz) {
    std::size_t due = rate_hz / 4;
    if (rate_hz % 4 != 0) due = (rate_hz / 8 + 1) * 2;
    EXPECT_EQ(frames_held(static_cast<double>(rate_hz)), due) << rate_hz;
  }
}

TEST(AdaptiveSyncPatterns, WarmUpCountsDownInACorner) {
  const auto dots_for = [](std::string_view text) {
    Frame frame;
    add_text(frame, text, {0, 0, 1920, 1080}, 1, {});
    return frame.patches.size();
  };
  const Pattern gray = adaptive_sync_pattern("warm-up-gray", full_hd, std::nullopt);
  EXPECT_EQ(gray.frame(0).background, gray_code(127));
  EXPECT_EQ(gray.frame(3599).patches.size(), dots_for("Warm-up: 0:01 left"));
  EXPECT_EQ(gray.frame(3600).patches.size(), dots_for("Warm-up complete"));
  const Frame white = adaptive_sync_pattern("warm-up-white", full_hd, std::nullopt).frame(1200);
  EXPECT_EQ(white.background, gray_code(255));
  EXPECT_EQ(white.patches.size(), dots_for("Warm-up complete"));
  for (const Patch& patch : white.patches) EXPECT_LT(patch.area.y, 100);
}

TEST(AdaptiveSyncPatterns, EveryEntryBuildsOrAsksForTheRange) {
  for (const AdaptiveSyncPatternEntry& entry : adaptive_sync_pattern_entries()) {
    const Pattern pattern = adaptive_sync_pattern(entry.name, full_hd, gaming);
    EXPECT_EQ(pattern.name, entry.name);
    EXPECT_GT(pattern.frame(pattern.frame_count - 1).duration, Seconds(0));
    if (entry.needs_limits) {
      EXPECT_THROW(adaptive_sync_pattern(entry.name, full_hd, std::nullopt), UsageError);
    }
  }
}

TEST(PatternText, WrapsAndStaysInsideItsArea) {
  Frame frame;
  const PixelRect area{10, 20, 120, 45};
  EXPECT_EQ(add_text(frame, "one two three four five six seven", area, 2, gray_code(9)), 40);
  ASSERT_FALSE(frame.patches.empty());
  for (const Patch& patch : frame.patches) {
    EXPECT_LE(patch.area.x + patch.area.width, area.x + area.width);
    EXPECT_LE(patch.area.y + patch.area.height, area.y + area.height);
  }
}

}  // namespace
}  // namespace screenproof
