#include "analysis/io/power/power_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <optional>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/column_title.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

struct PowerColumn {
  std::size_t index = 0;
  double scale = 1;
};

// `symbol` is the unit's, in lower case. A column in another unit, such as VA or Wh, is not taken.
std::optional<PowerColumn> find_column(const TextTable::Row& header, std::initializer_list<std::string_view> names,
                                       const std::string& symbol) {
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const ColumnTitle title = parse_column_title(header.cells[i]);
    const std::string unit = lower_case(title.unit);
    const bool named = std::find(names.begin(), names.end(), title.name) != names.end();
    if (unit == symbol || (named && unit.empty())) return PowerColumn{i, 1};
    if (unit == "m" + symbol) return PowerColumn{i, 0.001};
    if (unit == "k" + symbol) return PowerColumn{i, 1000};
    if (symbol == "s" && unit == "min") return PowerColumn{i, 60};
  }
  return std::nullopt;
}

// The header, if `row` is a line of units under it.
std::optional<TextTable::Row> with_units(TextTable::Row header, const TextTable::Row& row) {
  constexpr std::size_t longest_unit = 5;
  if (row.cells.size() > header.cells.size()) return std::nullopt;
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (row.cells[i].size() > longest_unit) return std::nullopt;
    const bool bracketed = row.cells[i].starts_with('(') || row.cells[i].starts_with('[');
    if (!parse_column_title(header.cells[i]).unit.empty()) continue;
    if (bracketed) {
      header.cells[i] += row.cells[i];
    } else {
      header.cells[i] += "(" + row.cells[i] + ")";
    }
  }
  return header;
}

// From "14:02:10", perhaps after a date.
std::optional<Seconds> time_of_day(std::string_view cell) {
  const std::size_t colon = cell.find(':');
  if (colon == std::string_view::npos) return std::nullopt;
  const std::size_t before = cell.find_last_of(" T", colon);
  if (before != std::string_view::npos) cell.remove_prefix(before + 1);
  double seconds = 0;
  for (const std::string_view part : split(cell.substr(0, cell.find_first_of(" Z+-")), ':')) {
    const std::optional<double> number = parse_number(part);
    if (!number) return std::nullopt;
    seconds = seconds * 60 + *number;
  }
  return Seconds(seconds);
}

Seconds next_time(const TextTable& table, const TextTable::Row& row, PowerColumn column,
                  const std::vector<Seconds>& times) {
  constexpr Seconds half_day = std::chrono::hours(12);
  const std::optional<Seconds> clock = time_of_day(row.cell(column.index));
  Seconds time = clock.value_or(Seconds(0));
  if (!clock) time = Seconds(table.number(row, column.index) * column.scale);
  if (times.empty()) return time;
  // A clock starts again at midnight, or at one o'clock.
  for (int turn = 0; clock && turn < 2 && time < times.back() - half_day / 2; ++turn) time += half_day;
  if (time < times.back()) throw InputError(table.file, fmt::format("line {}: the time runs backwards", row.line));
  return time;
}

}  // namespace

PowerLog parse_power_log(std::string_view text, const std::string& file) {
  const TextTable table = parse_table(text, file);
  PowerLog log;
  TextTable::Row header;
  std::optional<PowerColumn> power;
  std::optional<PowerColumn> voltage;
  std::optional<PowerColumn> current;
  std::optional<PowerColumn> time;
  for (const TextTable::Row& row : table.rows) {
    if (lower_case(row.cell(0)).starts_with("# simulated")) log.simulated = true;
    if (row.cell(0).starts_with('#')) continue;
    const bool has_columns = power || (voltage && current);
    const bool has_numbers = std::any_of(row.cells.begin(), row.cells.end(),
                                         [](const auto& cell) { return parse_number(cell).has_value(); });
    if (!has_numbers && log.watts.empty()) {
      header = with_units(header, row).value_or(row);
      power = find_column(header, {"power", "p", "watts", "watt", "w"}, "w");
      voltage = find_column(header, {"voltage", "volts", "u", "v"}, "v");
      current = find_column(header, {"current", "amps", "i", "a"}, "a");
      time = find_column(header, {"time", "t", "timestamp", "seconds"}, "s");
    }
    if (!has_columns || !has_numbers) continue;
    const auto value_in = [&](PowerColumn column) { return table.number(row, column.index) * column.scale; };
    if (voltage && current) {
      log.volts.push_back(value_in(*voltage));
      log.amperes.push_back(value_in(*current));
    }
    if (power) {
      log.watts.push_back(value_in(*power));
    } else {
      log.watts.push_back(log.volts.back() * log.amperes.back());
    }
    if (time) log.times.push_back(next_time(table, row, *time, log.times));
  }
  if (log.watts.empty()) {
    throw InputError(file, "has no readings under a column power_W, or under voltage_V and current_A");
  }
  return log;
}

}  // namespace screenproof
