#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "analysis/core/result.hpp"

namespace screenproof {

bool stdout_is_terminal();
bool stderr_is_terminal();

// One line on standard error. Control characters, as a file name may hold, are made harmless.
void print_diagnostic(std::string_view line);

// Breaks lines between words. The text starts at column `indent`, and so does every further line.
std::string wrap_text(std::string_view text, std::size_t indent, std::size_t columns);

// The verdict, the figures meant for a terminal, and each check in a line.
std::string terminal_text(const Result& result, bool coloured);

}  // namespace screenproof
