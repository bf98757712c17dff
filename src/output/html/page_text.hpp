#pragma once

// The parts of the report that are the same for every result.

#include <string_view>

#include "analysis/core/result.hpp"

namespace screenproof {

std::string_view style_sheet();
// For a reader who has never seen the standard. Empty for a test that needs none.
std::string_view about_test(std::string_view test);
std::string_view about_verdict(Verdict verdict);

}  // namespace screenproof
