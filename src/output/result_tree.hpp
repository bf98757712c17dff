#pragma once

#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// The result and all its parts, each before its own parts.
std::vector<const Result*> all_results(const Result& result);

// Whether `path` is, or links to, a file that the result was made from.
bool is_input_of(const Result& result, const Path& path);

}  // namespace screenproof
