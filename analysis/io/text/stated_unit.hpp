#pragma once

// A unit that a file states away from its numbers and their column's title: in a title line, or in a column of its own.
//
//   Unit: fL                    Time,Power,Unit
//   Luminance [cd/m2]           0,950,mW

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/text/table.hpp"

namespace screenproof {

// The unit of light that a title line gives, which may be one that cannot be converted: "lx", "%" or "counts". Empty if
// the line gives none, or is about something else, as "Unit: mm" and "Ambient (lx)" are.
std::string light_unit_in_title(std::string_view line);

// The column "unit" or "units" that belongs to the values in `value_column`: the one right after it, else the only one.
std::optional<std::size_t> unit_column_for(const TextTable::Row& header, std::size_t value_column);
// The unit that a row gives in that column. `otherwise` if it gives none that is known, as where the column numbers the
// units under test.
std::string unit_of_row(const TextTable::Row& row, std::optional<std::size_t> unit_column, std::string otherwise);

}  // namespace screenproof
