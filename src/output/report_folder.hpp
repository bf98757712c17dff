#pragma once

#include <set>
#include <string>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"
#include "analysis/io/own_files.hpp"

namespace screenproof {

constexpr std::string_view result_file_name = "result.json";

// Writes everything that --out promises, and returns the path of the report. No file is replaced until all the
// new ones are whole, and a file of the user's is never replaced.
Path write_report_folder(const Result& result, const Path& folder);

}  // namespace screenproof
