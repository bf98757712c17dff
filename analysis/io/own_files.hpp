#pragma once

// A report's folder lists the files that screenproof wrote there. That tells them from the user's: to replace them, to
// clear stale ones away, and for a batch not to take a report's pictures for photos.

#include <set>
#include <string>
#include <string_view>

#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::string_view own_files_list_name = "screenproof-files.txt";

std::set<std::string> own_files_in(const Path& folder);

}  // namespace screenproof
