#pragma once

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// Writes everything that --out promises, and returns the path of the report. No file is replaced until all the
// new ones are whole, and an input is never replaced.
Path write_report_folder(const Result& result, const Path& folder);

}  // namespace screenproof
