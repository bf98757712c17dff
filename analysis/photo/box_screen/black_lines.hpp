#pragma once

// The black lines between a pattern's rows. They count the rows, and they place them better than the screen's top
// and bottom edges do, which the outermost lines hide.

#include <optional>

#include "analysis/screen/screen.hpp"

namespace screenproof {

struct LinedRows {
  int rows = 0;
  ScreenView view;  // With the row boundaries at equal steps from 0 to 1.
};

// Nothing where there are no evenly spaced lines.
std::optional<LinedRows> find_lined_rows(const Plane& codes, const ScreenView& view);

// For a pattern of one row, which has only the two outermost lines.
ScreenView single_row_view(const Plane& codes, const ScreenView& view);

}  // namespace screenproof
