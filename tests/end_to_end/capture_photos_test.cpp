#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

TEST(CapturePhotos, SimulatedJitterDoesAllTenRates) {
  const ProcessOutcome outcome = run_screenproof({"capture", "jitter", "--simulate", "--yes", "--json"});
  ASSERT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_EQ(outcome.json()["results"].array().size(), 10U);
  EXPECT_TRUE(outcome.json()["simulated"].flag());
  EXPECT_EQ(check_in(outcome.json()["results"].array()[9], "flat")["status"].text(), "pass");
}

TEST(CapturePhotos, SimulatedFrameDropDoesBothTests) {
  const ScratchFolder folder;
  const ProcessOutcome outcome =
      run_screenproof({"capture", "framedrop", "--simulate", "--yes", "--json", "--out", text_of(folder.path())});
  ASSERT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_EQ(outcome.json()["results"].array().size(), 2U);
  EXPECT_TRUE(std::filesystem::exists(folder / "framedrop/framedrop-random-48-144.dng"));
}

TEST(CapturePhotos, SimulatedAlignmentIsGoodAtOnce) {
  const ProcessOutcome outcome = run_screenproof({"capture", "align", "--simulate", "--json"});
  EXPECT_EQ(outcome.exit_status, 0) << outcome.errors;
  EXPECT_THAT(outcome.errors, HasSubstr("Shot 1: good"));
}

TEST(CapturePhotos, ARateThatTheRangeCannotShowIsIncomplete) {
  const ProcessOutcome outcome = run_screenproof(
      {"capture", "jitter", "--simulate", "--yes", "--json", "--rate", "48", "--min-rate", "56", "--max-rate", "75"});
  EXPECT_EQ(outcome.exit_status, 3);
  EXPECT_EQ(check_in(outcome.json(), "refresh-range")["status"].text(), "incomplete");
}

TEST(CapturePhotos, ASimulatedRunLeavesRealPhotosAlone) {
  const ScratchFolder folder;
  const Path photo = folder.write("jitter/24/a.nef", "a real photo");
  const ProcessOutcome outcome =
      run_screenproof({"capture", "jitter", "--simulate", "--yes", "--out", text_of(folder.path())});
  EXPECT_EQ(outcome.exit_status, 2);
  EXPECT_EQ(read_file(photo, 100), "a real photo");
}

TEST(CapturePhotos, BadUsageIsExplainedBeforeAnyDeviceIsOpened) {
  const auto errors_of = [](std::vector<std::string> words) {
    words.insert(words.begin(), "capture");
    const ProcessOutcome outcome = run_screenproof(words);
    EXPECT_EQ(outcome.exit_status, 2);
    return outcome.errors;
  };
  EXPECT_THAT(errors_of({"jitter", "--simulate", "--rate", "26"}), HasSubstr("23.976, 24, 25"));
  EXPECT_THAT(errors_of({"jitter", "--simulate", "--monitor", "2"}), HasSubstr("cannot be used together"));
  EXPECT_THAT(errors_of({"framedrop", "--simulate", "--min-rate", "200"}), HasSubstr("impossible"));
  EXPECT_THAT(errors_of({}), HasSubstr("name a run"));
}

}  // namespace
}  // namespace screenproof
