#include <gmock/gmock.h>

#include <set>

#include "analysis/core/error.hpp"
#include "analysis/standards/pattern/catalogue.hpp"

namespace screenproof {
namespace {

void expect_sound(const Pattern& pattern, const Frame& frame) {
  EXPECT_GT(frame.duration, Seconds(0));
  for (const auto& [area, colour] : frame.patches) {
    ASSERT_TRUE(area.x >= 0 && area.y >= 0 && area.width >= 0 && area.height >= 0 &&
                area.x + area.width <= pattern.size.width && area.y + area.height <= pattern.size.height);
    ASSERT_LT(std::max({colour.red, colour.green, colour.blue}), 1 << pattern.signal.bits);
  }
}

TEST(PatternCatalogue, DrawsAndListsTheRevisionThatIsGiven) {
  DisplayHdrRevision other = displayhdr_revision();
  other.method.flash_rest = Seconds(10);
  other.patterns.patch_area = 0.25;
  other.patterns.catalogue.push_back({"stars", "a pattern of its own"});
  const PatternRequest request{.size = {200, 100}, .displayhdr = &other};
  EXPECT_EQ(catalogue_pattern("flash", request).frame(1).duration, Seconds(10));
  EXPECT_EQ(catalogue_pattern("gray-520", request).frame(0).patches.at(0).area.width, 100);
  EXPECT_EQ(catalogue_family("stars", false, other), PatternFamily::displayhdr);
}

TEST(PatternCatalogue, EveryNameIsUniqueAndStaysOnScreenAtAnySize) {
  std::set<std::string> names;
  for (const CatalogueEntry& entry : catalogue_entries(displayhdr_revision())) {
    SCOPED_TRACE(entry.name);
    EXPECT_TRUE(names.insert(entry.name).second);
    for (const PixelSize size : {PixelSize{16, 16}, PixelSize{1367, 769}, PixelSize{1080, 1920}, PixelSize{5120, 16}}) {
      const Pattern pattern = catalogue_pattern(entry.name, {.size = size, .limits = FrameRateLimits{48, 144}});
      EXPECT_EQ(pattern.name, entry.name);
      EXPECT_EQ(pattern.metadata.has_value(), pattern.signal.transfer == Signal::Transfer::pq);
      expect_sound(pattern, pattern.frame(0));
      expect_sound(pattern, pattern.frame(pattern.frame_count - 1));
    }
  }
}

TEST(PatternCatalogue, SdrPicksBetweenNamesThatTwoStandardsShare) {
  EXPECT_EQ(catalogue_family("full-red", false, displayhdr_revision()), PatternFamily::displayhdr);
  EXPECT_EQ(catalogue_family("full-red", true, displayhdr_revision()), PatternFamily::iec);
  EXPECT_EQ(catalogue_family("full-red-75pct", false, displayhdr_revision()), PatternFamily::iec);
  EXPECT_EQ(catalogue_family("gray-100", false, displayhdr_revision()), PatternFamily::displayhdr);
}

TEST(PatternCatalogue, AnUnknownNameOffersThoseLikeIt) {
  EXPECT_THAT([] { catalogue_family("PLUGE", false, displayhdr_revision()); },
              testing::ThrowsMessage<UsageError>(testing::HasSubstr("pluge-sdr, pluge-hdr")));
}

}  // namespace
}  // namespace screenproof
