#pragma once

#include <optional>
#include <vector>

#include "analysis/batch/batch.hpp"
#include "analysis/core/result.hpp"
#include "src/cli/screen_shape.hpp"

namespace screenproof {

struct RunOptions {
  std::optional<int> threads;
  bool difference_only = false;
  // Each job's own report goes under it as soon as it is done. One that is there already, is used again if
  // the options and all the files of its set are the same.
  std::optional<Path> out;
  GivenShape shape;
};

// One result for each job, in order. Memory depends on the threads and on the size of a set, not on the number of jobs.
// A pair's own report has every file of its set as an input. The result that is returned has only its own.
std::vector<Result> run_jobs(const std::vector<Job>& jobs, const RunOptions& options);

// What a job would do, or its problem.
Result planned_result(const Job& job);

}  // namespace screenproof
