#pragma once

// What is installed beside the program, made from the table of commands.

#include <string>

namespace screenproof {

std::string man_page();
// For bash, and for zsh after `bashcompinit`.
std::string shell_completion();

}  // namespace screenproof
