#pragma once

#include <string>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// result_json() as text, made one part at a time. The values of a whole batch would take several times the memory
// of its text.
std::string result_json_text(const Result& result, const Path& home);

}  // namespace screenproof
