#pragma once

// From each job's result to the batch's.

#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "analysis/batch/batch.hpp"
#include "analysis/core/result.hpp"

namespace screenproof {

struct PhotosOfTest {
  std::string test;  // The same for successive pairs of one test, which share a photo by design.
  std::vector<InputFile> photos;
};

// The photos that a job judged, without its flat, its EDID and the rest of its set.
std::vector<InputFile> own_photos(const Job& job, const Result& result);

// The indices of each two different tests that have a photo in common, the earlier first.
std::vector<std::pair<std::size_t, std::size_t>> tests_sharing_photos(const std::vector<PhotosOfTest>& tests);

// `parts` are the plan's jobs, judged.
BatchOutcome batch_outcome(const Plan& plan, std::vector<Result> parts);

}  // namespace screenproof
