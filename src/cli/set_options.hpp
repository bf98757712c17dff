#pragma once

// How `jitter` names a pair and the set that it is judged in, so that one result of a batch can be computed again:
//
//   A B --rate 24 --set-rate 24 --set-photo A --set-photo B --set-rate 25 --set-photo C --set-photo D --set-flat F

#include <vector>

#include "analysis/photo/jitter/jitter_set.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

struct PairInSet {
  std::vector<JitterPair> pairs;
  std::size_t own = 0;
};

std::vector<Option> jitter_set_options();
// The pair A B keeps its place if the set lists it, and otherwise comes first.
PairInSet pair_in_set_from(const Arguments& arguments);
std::vector<Invocation::Argument> arguments_for(const PairInSet& set);

}  // namespace screenproof
