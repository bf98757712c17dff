#pragma once

// Which columns of a table of readings hold what, going by their titles.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/io/text/table.hpp"

namespace screenproof {

struct ReadingColumns {
  enum class Colour { none, xy, uv, tristimulus };
  struct OtherLuminance {
    std::size_t column = 0;
    std::string unit;  // Empty if its title gives none.
  };

  std::optional<std::size_t> pattern;
  std::optional<std::size_t> point;
  std::optional<std::size_t> time;
  std::optional<std::size_t> image;
  std::size_t luminance = 0;
  std::string luminance_unit;  // Empty if the header gives none.
  std::string time_unit;
  Colour colour = Colour::none;
  std::size_t first_colour = 0;     // x, u' or X.
  std::size_t second_colour = 0;    // y, v' or Z.
  std::optional<std::size_t> unit;  // Gives each row's unit of luminance.
  // Meters give Y twice, in X, Y, Z and in Y, x, y. Two that differ leave it open which is the reading.
  std::vector<OtherLuminance> other_luminances;

  // Whether a waveform's header could not be taken for it.
  bool is_distinctive() const { return pattern || colour != Colour::none; }
};

// Nothing if the row is not a header. Columns of targets, limits and errors are passed over.
std::optional<ReadingColumns> find_reading_columns(const TextTable::Row& row);
// A line of units under the header takes the place of a unit in the title. False for another row.
bool take_line_of_units(const TextTable::Row& row, ReadingColumns& columns);

}  // namespace screenproof
