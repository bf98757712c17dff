#pragma once

#include <string>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::string_view report_file_name = "report.html";

// One page that needs no other file and no network, to be written in `folder`. A part with a details_folder is
// copied in from the report there; past 30 MB of those, passing parts first, they are linked instead.
std::string report_page(const Result& result, const Path& folder);

}  // namespace screenproof
