#pragma once

// Which columns of a power meter's log hold what, going by their titles.
//
// An analyser logs peaks, running averages and apparent power beside the power itself, and a module with several
// supplies has a column for each. So the first column in watts need not be the display's power.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/io/text/table.hpp"

namespace screenproof {

struct PowerColumn {
  std::size_t index = 0;
  std::string unit;  // Of its cells, unless they have their own.
  std::string si_unit;
  std::optional<std::size_t> unit_column;  // Gives each row's unit.
};

struct PowerColumns {
  std::optional<PowerColumn> power;
  std::optional<PowerColumn> voltage;
  std::optional<PowerColumn> current;
  std::optional<PowerColumn> time;
  std::optional<std::size_t> power_factor;  // Only if the power must be worked out.
  std::vector<std::string> rivals;          // The titles of several columns that could each give the power.

  bool has_supply() const { return voltage && current; }
  bool give_power() const { return power || has_supply(); }
};

PowerColumns find_power_columns(const TextTable::Row& header);

}  // namespace screenproof
