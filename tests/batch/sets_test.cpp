#include "analysis/batch/sets.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include <set>

#include "analysis/batch/photo_store.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/parallel.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

using testing::Each;
using testing::ElementsAre;

// Successive pairs that share a photo, and one flat for the display.
void add_successive_pairs(std::vector<Job>& jobs, const std::string& display, const VideoRate& rate, int pairs) {
  const auto shot = [&](int i) { return Path(fmt::format("{}/{}/{}.nef", display, rate.name, i)); };
  for (int i = 0; i < pairs; ++i) {
    jobs.push_back(
        {.display = display, .rate_hz = rate.hz(), .files = {shot(i), shot(i + 1)}, .flat = display + "/flat.nef"});
  }
}

// A hundred pairs at the first rate, and from one to nine at the others.
std::vector<Job> lopsided_display() {
  std::vector<Job> jobs;
  for (std::size_t i = 0; i < adaptive_sync_cts.jitter.rates.size(); ++i)
    add_successive_pairs(jobs, "one", adaptive_sync_cts.jitter.rates[i], i == 0 ? 100 : static_cast<int>(i));
  return jobs;
}

TEST(BatchSets, HoldOneDisplaysSoundJitterPairs) {
  std::vector<Job> jobs;
  add_successive_pairs(jobs, "left", adaptive_sync_cts.jitter.rates[1], 2);
  add_successive_pairs(jobs, "left", adaptive_sync_cts.jitter.rates[2], 2);
  jobs.back().problem = "broken";
  jobs.push_back({.display = "left", .test = Job::Test::framedrop, .rate_hz = 144});
  add_successive_pairs(jobs, "right", adaptive_sync_cts.jitter.rates[1], 1);
  const std::vector<PlannedSet> sets = planned_sets(jobs);
  ASSERT_EQ(sets.size(), 2U);
  EXPECT_THAT(sets[0].members, ElementsAre(0, 1, 2));
  EXPECT_EQ(sets[0].judged, sets[0].members);
  EXPECT_THAT(sets[1].members, ElementsAre(5));
}

TEST(BatchSets, AreBoundedHaveEveryRateAndJudgeEachPairOnce) {
  const std::vector<Job> jobs = lopsided_display();
  std::vector<int> times_judged(jobs.size());
  for (const PlannedSet& set : planned_sets(jobs)) {
    std::set<double> rates;
    for (const std::size_t member : set.members) rates.insert(*jobs[member].rate_hz);
    for (const std::size_t job : set.judged) ++times_judged[job];
    EXPECT_LE(set.members.size(), most_pairs_in_a_set);
    EXPECT_EQ(rates.size(), adaptive_sync_cts.jitter.rates.size());
    EXPECT_THAT(set.judged, testing::IsSubsetOf(set.members));
  }
  EXPECT_THAT(times_judged, Each(1));
}

TEST(PhotoStore, DecodesNoFileTwiceAcrossSets) {
  const std::vector<Job> jobs = lopsided_display();
  std::vector<std::vector<Path>> sets;
  for (const PlannedSet& set : planned_sets(jobs)) {
    std::vector<JitterPair> pairs;
    for (const std::size_t i : set.members)
      pairs.push_back({.a = jobs[i].files[0], .b = jobs[i].files[1], .flat = jobs[i].flat});
    sets.push_back(photos_and_flats_of(pairs));
  }
  std::mutex counting;
  std::map<Path, int> decodes;
  PhotoStore store(sets, [&](const Path& file) {
    const std::scoped_lock lock(counting);
    ++decodes[file];
    return Photo{.file = {text_of(file), "hash"}};
  });
  for_each_in_pipeline(sets.size(), 2, [&](std::size_t set) {
    for_each_in_parallel(sets[set].size(),
                         [&](std::size_t i) { EXPECT_EQ(store.read(sets[set][i]).file.path, text_of(sets[set][i])); });
    EXPECT_EQ(store.inputs(sets[set]).size(), sets[set].size());
    store.release(sets[set]);
  });
  EXPECT_EQ(decodes.size(), jobs.size() + adaptive_sync_cts.jitter.rates.size() + 1);
  EXPECT_THAT(decodes, Each(testing::Pair(testing::_, 1)));
}

TEST(PhotoStore, TriesABrokenFileOnce) {
  int decodes = 0;
  PhotoStore store({{"flat.nef"}, {"flat.nef"}}, [&](const Path& file) -> Photo {
    ++decodes;
    throw InputError(text_of(file), "is cut short");
  });
  EXPECT_THROW(store.read("flat.nef"), InputError);
  EXPECT_THROW(store.read("flat.nef"), InputError);
  EXPECT_EQ(decodes, 1);
}

}  // namespace
}  // namespace screenproof
