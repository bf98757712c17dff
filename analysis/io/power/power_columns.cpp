#include "analysis/io/power/power_columns.hpp"

#include <algorithm>
#include <initializer_list>
#include <string_view>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/column_title.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/stated_unit.hpp"

namespace screenproof {
namespace {

using PowerCandidates = std::vector<PowerColumn>;

// `symbol` is the unit's, in lower case. A column in another unit, such as VA or Wh, is not taken.
PowerCandidates columns_in_unit(const TextTable::Row& header, std::initializer_list<std::string_view> names,
                                const std::string& symbol) {
  PowerCandidates found;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const ColumnTitle title = parse_column_title(header.cells[i]);
    const std::string unit = lower_case(title.unit);
    if (std::ranges::count(names, title.name) > 0 && unit.empty()) {
      found.push_back({i, symbol, symbol, unit_column_for(header, i)});
    } else if (unit_factor(unit, symbol)) {
      found.push_back({i, unit, symbol});
    }
  }
  return found;
}

// A total outranks its parts, and a reading the meter's own average of it.
PowerCandidates likeliest_columns(const TextTable::Row& header, PowerCandidates columns) {
  const auto has_word = [&](const PowerColumn& column, std::string_view words) {
    return title_has_word(header.cells[column.index], words);
  };
  std::erase_if(columns, [&](const PowerColumn& column) {
    return has_word(column, " peak pk max maximum min minimum apparent reactive range limit set setpoint rated ");
  });
  const auto keep_if_any = [&](std::string_view words, bool wanted) {
    const auto is_unwanted = [&](const PowerColumn& column) { return has_word(column, words) != wanted; };
    if (!std::ranges::all_of(columns, is_unwanted)) std::erase_if(columns, is_unwanted);
  };
  keep_if_any(" avg average mean ", false);
  keep_if_any(" total sum ", true);
  return columns;
}

std::optional<PowerColumn> first_column_of(const PowerCandidates& columns) {
  if (columns.empty()) return std::nullopt;
  return columns[0];
}

std::optional<std::size_t> power_factor_column(const TextTable::Row& header) {
  const auto found = std::ranges::find_if(header.cells, [](const std::string& title) {
    return title_has_word(title, " pf ") || (title_has_word(title, " power ") && title_has_word(title, " factor "));
  });
  if (found == header.cells.end()) return std::nullopt;
  return static_cast<std::size_t>(found - header.cells.begin());
}

}  // namespace

PowerColumns find_power_columns(const TextTable::Row& header) {
  const auto find = [&](std::initializer_list<std::string_view> names, const std::string& symbol) {
    return likeliest_columns(header, columns_in_unit(header, names, symbol));
  };
  const PowerCandidates powers = find({"power", "p", "watts", "watt", "w"}, "w");
  const PowerCandidates voltages = find({"voltage", "volts", "u", "v", "urms", "vrms"}, "v");
  const PowerCandidates currents = find({"current", "amps", "i", "a", "irms", "arms"}, "a");
  PowerColumns columns{first_column_of(powers), first_column_of(voltages), first_column_of(currents),
                       first_column_of(columns_in_unit(header, {"time", "t", "timestamp", "seconds"}, "s"))};
  PowerCandidates deciding = powers;
  if (powers.empty()) {
    columns.power_factor = power_factor_column(header);
    deciding = currents;
    if (voltages.size() > currents.size()) deciding = voltages;
  } else if (voltages.size() > 1 || currents.size() > 1) {
    columns.voltage = columns.current = std::nullopt;  // One supply's would pass for the display's.
  }
  if (deciding.size() < 2) return columns;
  for (const PowerColumn& column : deciding) columns.rivals.push_back("\"" + header.cells[column.index] + "\"");
  return columns;
}

}  // namespace screenproof
