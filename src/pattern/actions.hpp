#pragma once

// The three things that the `pattern` command does.

#include "src/cli/command.hpp"

namespace screenproof {

Result list_patterns();
Result export_named_pattern(const std::string& name, const Arguments& arguments);
Result show_named_pattern(const std::string& name, const Arguments& arguments);

}  // namespace screenproof
