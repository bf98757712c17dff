#pragma once

// Where a list has the screen's corners: in one column, which eight numbers may spill out of, or in four or eight.

#include <cstddef>
#include <string>
#include <vector>

#include "analysis/io/text/table.hpp"

namespace screenproof {

class CornerColumns {
 public:
  // Without a heading for them, corners are known by being eight numbers.
  CornerColumns() = default;
  // Takes their headings out of the header.
  explicit CornerColumns(TextTable::Row& header);

  // Takes them out of the row, so that the rest lines up with the rest of the header. Empty if the row has none.
  std::string take_from(TextTable::Row& row) const;

 private:
  std::string take_adjacent(TextTable::Row& row) const;

  std::vector<std::size_t> columns_;
  bool each_is_named_ = false;  // Then `columns_` are in the order of the numbers, wherever they stand.
  bool are_last_ = false;
};

}  // namespace screenproof
