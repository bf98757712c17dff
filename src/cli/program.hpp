#pragma once

#include <string>
#include <vector>

namespace screenproof {

// Runs the command that `words` name, presents its result, and returns the exit status.
int run_program(const std::vector<std::string>& words);

}  // namespace screenproof
