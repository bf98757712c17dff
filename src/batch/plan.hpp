#pragma once

#include <vector>

#include "src/batch/job.hpp"

namespace screenproof {

// Finds the work in folders of photos and in CSV lists, sorted by display, test and rate. Throws an InputError for
// a source that cannot be read or holds no photos.
Plan plan_batch(const std::vector<Path>& sources, const PlanOptions& options);

}  // namespace screenproof
