#include <gmock/gmock.h>

#include "analysis/batch/batch.hpp"
#include "analysis/core/error.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {
namespace {

TEST(BatchOutcome, KeepsEachJobBesideItsResult) {
  const ScratchFolder folder;
  for (const char* name :
       {"left/25/a.png", "left/25/b.png", "left/framedrop-random-150-144.png", "right/framedrop.png"})
    folder.write(name, name);
  const BatchOutcome outcome = judge_batch(plan_batch({folder.path()}));
  ASSERT_EQ(outcome.jobs.size(), 3U);
  ASSERT_EQ(outcome.result.parts.size(), 3U);
  for (std::size_t i = 0; i < outcome.jobs.size(); ++i)
    EXPECT_THAT(outcome.result.parts[i].message, testing::HasSubstr(text_of(outcome.jobs[i].files[0].parent_path())));
  EXPECT_THAT(outcome.result.parts[2].message, testing::EndsWith("or give the option max_rate_hz"));

  ASSERT_EQ(outcome.displays.size(), 2U);
  const DisplaySummary& left = outcome.displays[0];
  EXPECT_EQ(left.name, "left");
  EXPECT_EQ(left.jitter[2], Verdict::error);
  EXPECT_EQ(left.missing_rates().size(), 9U);
  EXPECT_EQ(left.random_framedrop, Verdict::error);
  EXPECT_FALSE(left.fixed_framedrop);
}

TEST(BatchOutcome, RefusesAJobThatIsNotWholeAndNoThreads) {
  EXPECT_THROW(judge_batch({}, {.threads = 0}), UsageError);
  EXPECT_THROW(judge_batch({.jobs = {{.files = {"a", "b"}}}}), UsageError);
  EXPECT_THROW(judge_batch({.jobs = {{.rate_hz = 24, .files = {"a"}}}}), UsageError);
}

}  // namespace
}  // namespace screenproof
