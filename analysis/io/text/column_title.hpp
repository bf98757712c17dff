#pragma once

#include <string>
#include <string_view>

namespace screenproof {

// "Power (mW)", "Power [mW]" and "power_mW" all have the name "power" and the unit "mW".
struct ColumnTitle {
  std::string spelling;  // The name in the file's own letter case.
  std::string name;      // In lower case.
  std::string unit;
};

ColumnTitle parse_column_title(std::string_view cell);
// Whether a title has one of `words`, which are in lower case and each between spaces: "Y_target" has " target aim ".
bool title_has_word(std::string_view cell, std::string_view words);

}  // namespace screenproof
