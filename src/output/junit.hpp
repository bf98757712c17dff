#pragma once

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// One test case for each part, or for each check of a result without parts. `fail` is a failure; `error`, `invalid`
// and `incomplete` are errors, since a rig must not take them for a pass.
void write_junit(const Result& result, const Path& path);

}  // namespace screenproof
