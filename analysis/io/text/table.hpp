#pragma once

// Delimited text as spreadsheets save it:
//
//   Bench 2, March
//   Pattern;Point;Y
//   "white-patch";center;612,5

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/io/text/text.hpp"

namespace screenproof {

constexpr std::size_t max_table_cells = 4'000'000;

struct TextTable {
  struct Row {
    std::size_t line = 0;            // From 1, for messages.
    std::vector<std::string> cells;  // Unquoted and trimmed.

    // Empty past the end.
    const std::string& cell(std::size_t column) const;
  };

  std::string file;
  std::vector<Row> rows;  // Blank rows are left out; titles, comments and the header are not.
  DecimalMark decimal_mark = DecimalMark::either;

  // Throws an InputError that names the line and the value, also for a number that could be read in two ways.
  double number(const Row& row, std::size_t column) const;
  // Likewise, in the column's `unit`. A cell may have a unit of its own, which is converted. One that measures
  // something else is refused.
  double number_in(const Row& row, std::size_t column, std::string_view unit) const;
};

// A comma, semicolon, tab or bar, by which splits the first lines most evenly; a space if none occurs.
char detect_separator(std::string_view text);
// `text` is decoded already. `file` names it in errors.
TextTable parse_table(std::string_view text, std::string file);
TextTable read_table(const Path& path);

// One line of CSV. Text that a spreadsheet would run as a formula is kept as text.
std::string csv_line(const std::vector<Value>& cells);

}  // namespace screenproof
