#pragma once

// Which jitter pairs of a plan are judged together. The rule reads no file, so it is the same in every run.

#include <cstddef>
#include <vector>

#include "analysis/batch/batch.hpp"

namespace screenproof {

// A set holds 3 to 10 MB for each photo, and more pairs than this add little to what it shows.
constexpr std::size_t most_pairs_in_a_set = 24;

// Indices into the plan's jobs, rising.
struct PlannedSet {
  std::vector<std::size_t> members;
  std::vector<std::size_t> judged;  // The other members only lend their rate, and are judged in a later set.
};

// One set for each display, or as few as hold its pairs. Each has every rate of the display, and takes the next of
// that rate's pairs, so that photos taken together stay together. Jobs with a problem are in no set.
std::vector<PlannedSet> planned_sets(const std::vector<Job>& jobs);

}  // namespace screenproof
