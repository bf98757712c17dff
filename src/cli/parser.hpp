#pragma once

#include <string>
#include <vector>

#include "src/cli/command.hpp"

namespace screenproof {

// `words` are those after the command's name. Throws UsageError.
Arguments parse_arguments(const Command& command, const std::vector<std::string>& words);

// Such as "screenproof jitter A B --rate R [options]".
std::string usage_line(const Command& command);
std::string command_help(const Command& command);
// Lists the commands whose names start with `prefix`.
std::string overview_help(const std::string& prefix);

}  // namespace screenproof
