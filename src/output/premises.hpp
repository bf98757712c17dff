#pragma once

// What the verdicts of a result and its parts rest on, without saying the same for each part.

#include <vector>

#include "analysis/core/result.hpp"

namespace screenproof {

// One for each id and basis, the weakest basis first. The message is the first test's, and counts the others.
std::vector<Premise> premise_summary(const Result& result);

}  // namespace screenproof
