#pragma once

// The words for a job, and for how it came out.

#include <string>

#include "analysis/batch/batch.hpp"
#include "analysis/core/result.hpp"

namespace screenproof {

// As many as the standard's rates have, such as 23.976.
constexpr int rate_decimals = 3;

std::string job_rate_text(double hz);
// "jitter" or "framedrop".
std::string test_name_of(const Job& job);
// What a job would do, or its problem.
Result planned_result(const Job& job);
// The messages that explain a verdict other than pass.
std::string reasons_text(const Result& result);

}  // namespace screenproof
