#include "analysis/assess/assessment.hpp"

#include <gmock/gmock.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

TEST(Assessment, OfAnEmptyFolderSaysWhatToDoWithoutACommandLine) {
  const ScratchFolder folder;
  const Assessment assessment = assess_display(folder.path());
  EXPECT_EQ(assessment.result.verdict(), Verdict::incomplete);
  ASSERT_EQ(assessment.logos.size(), 3U);
  for (const LogoOutcome& logo : assessment.logos) {
    for (const MandateRow& row : logo.rows) {
      EXPECT_EQ(row.outcome, MandateOutcome::missing) << row.id;
      EXPECT_THAT(row.remedy,
                  testing::Not(testing::AnyOf("", testing::HasSubstr("screenproof "), testing::HasSubstr(" --"))));
    }
  }
  EXPECT_THROW(assess_display(folder.path(), {.claim = "adaptivesync-120"}), UsageError);
}

TEST(Assessment, DoesNotCountAReadingWithoutATimeAsAMetMandate) {
  const auto corner_black = [](const std::string& time_s) {
    const ScratchFolder folder;
    folder.write("displayhdr/readings.csv", "pattern,Y,time_s\ncorner-box,0.05," + time_s + "\n");
    const Assessment assessment = assess_display(folder.path(), {.claim = "displayhdr-600"});
    return std::ranges::find(assessment.logos.at(0).rows, "corner-black", &MandateRow::id)->outcome;
  };
  EXPECT_EQ(corner_black("2"), MandateOutcome::met);
  EXPECT_EQ(corner_black(""), MandateOutcome::missing);
}

TEST(Assessment, AsksToRetakeOnlyTheTestsWhosePhotosCannotBeRead) {
  const ScratchFolder folder;
  for (const char* name :
       {"jitter/25/a.png", "jitter/25/b.png", "framedrop/framedrop-144.png", "framedrop/framedrop-random-48-120.png"})
    folder.write(name, name);
  const Assessment assessment =
      assess_display(folder.path(), {.claim = "mediasync", .given_range = RefreshRange{48, 144}});
  std::vector<std::string> retakes;
  for (const MandateRow& row : assessment.logos.at(0).rows) {
    if (row.outcome == MandateOutcome::retake) retakes.push_back(row.id);
  }
  // The random photo is of another range, so that row is missing.
  EXPECT_THAT(retakes, testing::ElementsAre("jitter-25", "frame-drop-fixed"));
  EXPECT_EQ(assessment.result.verdict(), Verdict::invalid);
}

}  // namespace
}  // namespace screenproof
