#pragma once

#include <string>
#include <string_view>

#include "analysis/core/figure.hpp"

namespace screenproof {

// A status or verdict word with its own symbol, so that colour is never the only sign.
std::string status_html(std::string_view word);
std::string table_html(const Table& table);
std::string figure_html(const Figure& figure);

}  // namespace screenproof
