#include <gmock/gmock.h>

#include "analysis/core/error.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

using testing::ElementsAre;

// From the lowest tier up; 0 where a tier has no such limit.
std::vector<double> row_of(std::string_view check, bool true_black = false) {
  std::vector<double> row;
  for (const DisplayHdrTier& tier : displayhdr_revision().tiers) {
    if (tier.true_black == true_black) row.push_back(tier.find_limit(check) ? tier.find_limit(check)->limit.value : 0);
  }
  return row;
}

TEST(DisplayHdrLimits, ReproduceTable21) {
  for (const char* check : {"white-patch", "flash", "rgb-sum-patch"})
    EXPECT_THAT(row_of(check), ElementsAre(400, 500, 600, 1000, 1400));
  for (const char* check : {"full-white", "rgb-sum-full"})
    EXPECT_THAT(row_of(check), ElementsAre(320, 320, 350, 600, 900));
  EXPECT_THAT(row_of("corner-black"), ElementsAre(0.4, 0.1, 0.1, 0.05, 0.02));
  EXPECT_THAT(row_of("corner-white"), ElementsAre(300, 375, 450, 750, 1050));
  EXPECT_THAT(row_of("dimming-50"), ElementsAre(11, 11.6, 12, 13, 13.5));
  EXPECT_THAT(row_of("dimming-5"), ElementsAre(12, 12.6, 13, 14, 14.5));
  EXPECT_THAT(row_of("bt709-full"), ElementsAre(95, 99, 99, 99, 99));
  EXPECT_THAT(row_of("p3-patch"), ElementsAre(0, 90, 90, 90, 95));
}

TEST(DisplayHdrLimits, ReproduceTable91) {
  for (const char* check : {"itp-256", "itp-340"}) EXPECT_THAT(row_of(check), testing::Each(20));
  for (const char* check : {"itp-452", "itp-520", "itp-592"}) EXPECT_THAT(row_of(check), testing::Each(15));
  EXPECT_THAT(row_of("itp-616"), ElementsAre(0, 15, 0, 0, 0));
  EXPECT_THAT(row_of("itp-636"), ElementsAre(0, 0, 15, 0, 0));
  EXPECT_THAT(row_of("itp-692"), ElementsAre(0, 0, 0, 15, 0));
  EXPECT_THAT(row_of("itp-728"), ElementsAre(0, 0, 0, 0, 15));
}

TEST(DisplayHdrLimits, ReproduceTables101And102) {
  for (const char* check : {"full-white", "rgb-sum-full"})
    EXPECT_THAT(row_of(check, true), ElementsAre(250, 300, 350, 600, 900));
  EXPECT_THAT(row_of("flash", true), ElementsAre(250, 300, 350, 1000, 1400));
  EXPECT_THAT(row_of("rgb-sum-patch", true), ElementsAre(400, 500, 600, 1000, 1400));
  for (const char* check : {"corner-black", "checker-black"}) EXPECT_THAT(row_of(check, true), testing::Each(0.0005));
  EXPECT_THAT(row_of("dimming-50", true), testing::Each(0));
  EXPECT_THAT(row_of("bt709-patch", true), testing::Each(99));
  EXPECT_THAT(row_of("p3-full", true), ElementsAre(90, 90, 90, 90, 95));
}

TEST(DisplayHdrLimits, AValueOnTheLimitPassesOnlyWhereTheStandardSaysSo) {
  for (const DisplayHdrTier& tier : displayhdr_revision().tiers) {
    for (const TierLimit& limit : tier.limits) {
      const std::string& id = limit.check;
      const bool inclusive = id.starts_with("itp") || id.starts_with("rgb-sum") || id.starts_with("bt709") ||
                             id.starts_with("p3") || id == "checker-black";
      EXPECT_EQ(limit.limit.is_met_by(limit.limit.value), inclusive) << id;
    }
  }
}

TEST(DisplayHdrLimits, UnknownTiersAndRevisionsAreUsageErrors) {
  EXPECT_EQ(displayhdr_revision().tier("True-Black-500").title(), "DisplayHDR True Black 500");
  EXPECT_THROW(displayhdr_revision().tier("700"), UsageError);
  EXPECT_THROW(displayhdr_revision("1.2"), UsageError);
}

}  // namespace
}  // namespace screenproof
