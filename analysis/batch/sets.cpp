#include "analysis/batch/sets.hpp"

#include <algorithm>
#include <map>

namespace screenproof {
namespace {

using JobsByRate = std::map<double, std::vector<std::size_t>>;

std::size_t sets_needed(const JobsByRate& rates) {
  for (std::size_t count = 1;; ++count) {
    std::size_t largest = 0;
    for (const auto& [hz, pairs] : rates) largest += (pairs.size() + count - 1) / count;
    if (largest <= std::max(most_pairs_in_a_set, rates.size())) return count;
  }
}

PlannedSet share_of(const JobsByRate& rates, std::size_t set, std::size_t count) {
  PlannedSet share;
  for (const auto& [hz, pairs] : rates) {
    const std::size_t first = set * pairs.size() / count;
    const std::size_t end = (set + 1) * pairs.size() / count;
    for (std::size_t i = first; i < end; ++i) share.judged.push_back(pairs[i]);
    if (first == end) share.members.push_back(pairs[first]);
  }
  share.members.insert(share.members.end(), share.judged.begin(), share.judged.end());
  std::sort(share.members.begin(), share.members.end());
  std::sort(share.judged.begin(), share.judged.end());
  return share;
}

}  // namespace

std::vector<PlannedSet> planned_sets(const std::vector<Job>& jobs) {
  std::map<std::string, JobsByRate> displays;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    const Job& job = jobs[i];
    if (job.test == Job::Test::jitter && job.problem.empty()) displays[job.display][*job.rate_hz].push_back(i);
  }
  std::vector<PlannedSet> sets;
  for (const auto& [display, rates] : displays) {
    const std::size_t count = sets_needed(rates);
    for (std::size_t set = 0; set < count; ++set) sets.push_back(share_of(rates, set, count));
  }
  return sets;
}

}  // namespace screenproof
