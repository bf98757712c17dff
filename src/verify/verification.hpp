#pragma once

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// Checks the hashes of a saved result's inputs, runs its analysis again with the recorded options, and compares.
// It writes nothing, and runs nothing but an analysis, whatever the file says.
Result verify_result(const Path& result_file);

}  // namespace screenproof
