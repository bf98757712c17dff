#include <gmock/gmock.h>

#include "analysis/standards/iec_61747/layout.hpp"
#include "analysis/standards/iec_61747/patterns.hpp"
#include "tests/support/painted.hpp"

namespace screenproof {
namespace {

constexpr PixelSize size{300, 120};

TEST(IecPatterns, WindowsReproduceTable1) {
  constexpr std::array<double, 10> area_percent{1, 4, 9, 16, 25, 36, 49, 64, 81, 100};
  const Pattern sequence = iec_pattern("window-sequence", size, {.window_interval = Seconds(0.25)}).value();
  ASSERT_EQ(sequence.frame_count, 10U);
  for (int step = 1; step <= 10; ++step) {
    const Pattern window = iec_pattern("window-" + std::to_string(step), size).value();
    const PixelRect area = window.frame(0).patches.at(0).area;
    EXPECT_EQ(area, (PixelRect{150 - 15 * step, 60 - 6 * step, 30 * step, 12 * step}));
    EXPECT_DOUBLE_EQ(100 * part_at_level(painted_levels(window), 255), area_percent[step - 1]);
    EXPECT_EQ(sequence.frame(step - 1).patches.at(0).area, area);
    EXPECT_EQ(sequence.frame(step - 1).duration, Seconds(0.25));
  }
}

TEST(IecPatterns, CheckerboardsAreNamedForTheirCentreAndNumberedByRows) {
  const Image<int> white = painted_levels(iec_pattern("checker-5x5-white", size).value());
  const Image<int> black = painted_levels(iec_pattern("checker-3x3-black", size).value());
  EXPECT_EQ(white(150, 60), 255);
  EXPECT_EQ(white(0, 0), 255);
  EXPECT_DOUBLE_EQ(part_at_level(white, 255), 13.0 / 25);
  EXPECT_DOUBLE_EQ(part_at_level(black, 0), 5.0 / 9);
  const LayoutSpot top_right = iec_layout("checker-3x3-black")->spots.at(2);
  EXPECT_EQ(top_right.point, "3");
  EXPECT_TRUE(top_right.field.contains({0.9, 0.1}));
  EXPECT_FALSE(top_right.lit);
}

TEST(IecPatterns, FullScreensTakeAnySignalLevel) {
  const auto colour = [](const char* name) { return iec_pattern(name, size).value().frame(0).background; };
  EXPECT_EQ(colour("full-red"), (CodeRgb{255, 0, 0}));
  EXPECT_EQ(colour("full-green-50pct"), (CodeRgb{0, 128, 0}));
  EXPECT_EQ(colour("full-blue-4pct"), (CodeRgb{0, 0, 10}));
  EXPECT_EQ(colour("full-gray-3pct"), gray_code(8));
  for (const char* name : {"full-red-101pct", "full-red-pct", "window-0", "window-11", "lines-vertical-6"}) {
    EXPECT_FALSE(iec_pattern(name, size)) << name;
  }
}

TEST(IecPatterns, LinesAlternateToTheLastPixel) {
  for (int n = 1; n <= 5; ++n) {
    const Image<int> vertical = painted_levels(iec_pattern("lines-vertical-" + std::to_string(n), {37, 23}).value());
    const Image<int> horizontal =
        painted_levels(iec_pattern("lines-horizontal-" + std::to_string(n), {37, 23}).value());
    for (int x = 0; x < 37; ++x) EXPECT_EQ(vertical(x, 22), x / n % 2 == 0 ? 255 : 0);
    for (int y = 0; y < 23; ++y) EXPECT_EQ(horizontal(36, y), y / n % 2 == 0 ? 255 : 0);
  }
}

TEST(IecPatterns, ABarCrossesTheScreenInItsTimeAndKeepsItsWidth) {
  const IecMotion motion{.bar_crossing_time = Seconds(3), .bars_per_screen = 20, .frame_rate_hz = 50};
  const Pattern white = iec_pattern("judder-white", {300, 16}, motion).value();
  const Pattern black = iec_pattern("judder-black", {300, 16}, motion).value();
  ASSERT_EQ(white.frame_count, 150U);
  for (std::size_t i = 0; i < white.frame_count; ++i) {
    EXPECT_EQ(white.frame(i).patches.at(0).area.x, 2 * static_cast<int>(i));
    EXPECT_DOUBLE_EQ(part_at_level(painted_levels(white, i), 255), 0.05);
    EXPECT_DOUBLE_EQ(part_at_level(painted_levels(black, i), 0), 0.05);
  }
}

}  // namespace
}  // namespace screenproof
