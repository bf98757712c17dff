#pragma once

#include <optional>
#include <vector>

#include "analysis/core/result.hpp"
#include "src/batch/job.hpp"

namespace screenproof {

struct RunOptions {
  std::optional<int> threads;
  bool difference_only = false;
  // Each job's own report goes under it as soon as it is done. One that is there already, of the same files and
  // options, is used again.
  std::optional<Path> out;
};

// One result for each job, in order. No more jobs are in memory than there are threads.
std::vector<Result> run_jobs(const std::vector<Job>& jobs, const RunOptions& options);

// What a job would do, or its problem.
Result planned_result(const Job& job);

}  // namespace screenproof
