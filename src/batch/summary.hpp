#pragma once

#include <vector>

#include "analysis/batch/batch.hpp"
#include "analysis/core/result.hpp"

namespace screenproof {

// The photos that a test judges, without its flat, its EDID and the rest of its set.
std::vector<InputFile> own_photos(const Result& part);

// The indices of each two different tests that have a photo in common, the earlier first.
std::vector<std::pair<std::size_t, std::size_t>> tests_sharing_photos(const std::vector<Result>& parts);

// `parts` are the plan's jobs, judged. A missing rate is shown, but does not change the verdict.
Result batch_result(const Plan& plan, std::vector<Result> parts);

// The pairing alone.
Result dry_run_result(const Plan& plan);

}  // namespace screenproof
