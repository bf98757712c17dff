#include <gmock/gmock.h>

#include <set>

#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "tests/support/painted.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;

constexpr PixelSize uhd{3840, 2160};
constexpr PixelSize small{384, 216};
constexpr DeclaredDisplay display_600{.max_luminance = 600, .min_luminance = 0.1};

Pattern make(std::string_view name, PixelSize size = uhd) {
  return displayhdr_revision().pattern(name, size, display_600).value();
}

TEST(DisplayHdrPatterns, PrimariesReproduceAppendixD) {
  EXPECT_THAT(primary_codes({.max_luminance = 300, .primaries = bt2020_primaries}),
              ElementsAre(CodeRgb{636, 0, 0}, CodeRgb{0, 636, 0}, CodeRgb{0, 0, 636}));
  // The appendix labels this vector 1015 cd/m2, but its white of 769 is 1000.
  EXPECT_THAT(primary_codes({.max_luminance = 1000, .primaries = p3_d65_primaries}),
              ElementsAre(CodeRgb{737, 441, 0}, CodeRgb{591, 762, 354}, CodeRgb{445, 324, 767}));
  EXPECT_EQ(nearest_pq_code(1000), 769);
  EXPECT_EQ(primary_codes({.max_luminance = 10000, .primaries = bt2020_primaries})[1], (CodeRgb{0, 1023, 0}));
}

TEST(DisplayHdrPatterns, WhiteCodesAreThoseOfTableA1) {
  const std::vector<std::pair<double, int>> rows{{400, 668}, {500, 692}, {600, 712}, {1400, 807}, {10000, 1023}};
  for (const auto& [luminance, code] : rows) EXPECT_EQ(nearest_pq_code(luminance), code);
}

TEST(DisplayHdrPatterns, CroppedChecksReproduceTheErratasTable57) {
  EXPECT_EQ(cropped_check_sizes({1920, 1080}), (CroppedCheckSizes{614, 520, 346, 280}));
  EXPECT_EQ(cropped_check_sizes({2560, 1440}), (CroppedCheckSizes{819, 692, 461, 374}));
  EXPECT_EQ(cropped_check_sizes({3840, 1440}), (CroppedCheckSizes{1229, 692, 691, 374}));
  EXPECT_EQ(cropped_check_sizes({3000, 2000}), (CroppedCheckSizes{960, 960, 540, 520}));
  EXPECT_THAT(make("checker-4x3", {1920, 1080}).frame(0).patches,
              testing::Contains(testing::Field(&Patch::area, PixelRect{960, 280, 614, 520})));
}

TEST(DisplayHdrPatterns, TheMirroredBoardIsAnExactMirrorAtOddSizesToo) {
  const PixelSize size{201, 113};
  const Image<int> plain = painted_levels(make("checker-4x3", size));
  const Image<int> mirrored = painted_levels(make("checker-4x3-mirrored", size));
  EXPECT_EQ(plain(0, 0), 0);
  for (int y = 0; y < size.height; ++y) {
    for (int x = 0; x < size.width; ++x) ASSERT_EQ(plain(x, y), mirrored(size.width - 1 - x, y));
  }
}

TEST(DisplayHdrPatterns, ThePatchIsATenthOfTheScreenAndMovesWithinOnePercent) {
  const Pattern pattern = make("white-patch");
  const PixelRect at_rest{1313, 738, 1214, 684};
  EXPECT_EQ(pattern.frame(0).patches.at(0).area, at_rest);
  EXPECT_EQ(pattern.frame(0).patches.at(0).colour, gray_code(712));
  ASSERT_EQ(pattern.frame_count, 3600U);
  std::set<int> shifts;
  for (std::size_t i = 0; i < pattern.frame_count; ++i) {
    const Frame frame = pattern.frame(i);
    const PixelRect area = frame.patches.at(0).area;
    ASSERT_EQ(frame.duration, Seconds(0.5));
    ASSERT_EQ(area.width * area.height, at_rest.width * at_rest.height);
    ASSERT_LE(std::abs(area.y - at_rest.y), 21);
    shifts.insert(area.x - at_rest.x);
  }
  EXPECT_EQ(*shifts.begin(), -38);
  EXPECT_EQ(*shifts.rbegin(), 38);
  EXPECT_EQ(make("white-patch").frame(77).patches.at(0).area, pattern.frame(77).patches.at(0).area);
}

TEST(DisplayHdrPatterns, CornerBoxesAreSquaresOfFivePercent) {
  const Frame frame = make("corner-box").frame(0);
  ASSERT_EQ(frame.patches.size(), 2U);
  EXPECT_EQ(frame.patches[0].area, (PixelRect{0, 2160 - 644, 644, 644}));
  EXPECT_EQ(frame.patches[1].area, (PixelRect{3840 - 644, 0, 644, 644}));
}

TEST(DisplayHdrPatterns, CheckerboardsStartBlackAtTheirLevels) {
  const std::vector<std::pair<std::string, int>> levels{{"checker-full", 712},   {"checker-50", 450},
                                                        {"checker-5", 253},      {"checker-4x3", 712},
                                                        {"checker-4x3-50", 450}, {"checker-4x3-5", 253}};
  for (const auto& [name, level] : levels) {
    const Image<int> image = painted_levels(make(name, small));
    EXPECT_EQ(image(0, 0), 0) << name;
    EXPECT_EQ(part_at_level(image, level), 0.5) << name;
  }
  const Pattern raised = displayhdr_revision().pattern("checker-5", small, display_600, 257).value();
  EXPECT_EQ(part_at_level(painted_levels(raised), 257), 0.5);
  EXPECT_EQ(raised.metadata->max_content_light_level, 600);
}

TEST(DisplayHdrPatterns, MetadataFollowsAppendixB) {
  const std::vector<std::pair<std::string, double>> averages{
      {"white-patch", 60}, {"flash", 600},     {"full-white", 600}, {"corner-box", 60}, {"checker-5", 300},
      {"patch-red", 60},   {"full-blue", 600}, {"gray-520", 60},    {"rise-time", 60}};
  for (const auto& [name, average] : averages) {
    const Hdr10Metadata metadata = make(name, small).metadata.value();
    EXPECT_DOUBLE_EQ(metadata.max_frame_average_light_level, average) << name;
    EXPECT_EQ(metadata.max_content_light_level, 600) << name;
    EXPECT_EQ(metadata.mastering_max_luminance, 600) << name;
  }
  const Pattern optional = make("white-patch-10000");
  EXPECT_EQ(optional.frame(0).patches.at(0).colour, gray_code(1023));
  EXPECT_EQ(optional.metadata->max_frame_average_light_level, 1000);
  EXPECT_EQ(optional.metadata->mastering_primaries.green.y, 0.797);
}

TEST(DisplayHdrPatterns, FlashAndRiseTimeAlternateWithBlack) {
  EXPECT_EQ(make("flash").frame(0).duration, Seconds(2));
  EXPECT_EQ(part_at_level(painted_levels(make("flash", small), 0), 712), 1);
  EXPECT_EQ(part_at_level(painted_levels(make("flash", small), 1), 0), 1);
  EXPECT_EQ(make("rise-time").frame(0).duration, Seconds(5));
  EXPECT_EQ(make("rise-time").frame(1).duration, Seconds(5));
  EXPECT_TRUE(make("rise-time").frame(1).patches.empty());
}

TEST(DisplayHdrPatterns, RampsGetFinerDownTheScreen) {
  const Image<int> image = painted_levels(make("bit-depth", {3840, 20}));
  const auto levels_in_bar = [&](int bar) {
    const int* row = image.row(4 * bar + 1);
    EXPECT_TRUE(std::is_sorted(row, row + image.width()));
    return std::set<int>(row, row + image.width()).size();
  };
  EXPECT_EQ(levels_in_bar(0), 16U);  // A quarter of 64.
  EXPECT_NEAR(levels_in_bar(2), 64, 2);
  EXPECT_GT(levels_in_bar(4), 200U);
  EXPECT_EQ(levels_in_bar(1), levels_in_bar(3));
  EXPECT_EQ(image(3839, 5), nearest_pq_code(3.789));  // 80 cd/m2 x 0.25^2.2.
}

TEST(DisplayHdrLayout, EverySpotLiesOnTheLevelThatItNames) {
  for (const PixelSize size : {small, PixelSize{320, 90}, PixelSize{108, 192}}) {
    for (const char* name : {"white-patch", "flash", "corner-box", "checker-50", "checker-4x3", "checker-4x3-mirrored",
                             "gray-256", "patch-green", "full-black"}) {
      const PatternLayout layout = displayhdr_revision().layout(name, 1.0 * size.width / size.height).value();
      const Image<int> image = painted_levels(make(name, size));
      for (const LayoutSpot& spot : layout.spots) {
        const Point at = spot.field.centre();
        EXPECT_EQ(image(static_cast<int>(at.x * size.width), static_cast<int>(at.y * size.height)) > 0, spot.lit)
            << name;
        EXPECT_EQ(layout.is_lit(at), spot.lit) << name;
      }
    }
  }
  EXPECT_EQ(displayhdr_revision().layout("checker-5", 1)->spots.size(), 4U);
  for (const char* name : {"gray-1024", "gray-", "gray--0", "gray-5x", "checker", "window-1"}) {
    EXPECT_FALSE(displayhdr_revision().layout(name, 1)) << name;
  }
}

}  // namespace
}  // namespace screenproof
