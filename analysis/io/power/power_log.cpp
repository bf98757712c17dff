#include "analysis/io/power/power_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <initializer_list>
#include <optional>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/column_title.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

constexpr std::size_t most_heading_rows = 20;

struct PowerColumn {
  std::size_t index = 0;
  std::string unit;  // Of its cells, unless they have their own.
  std::string si_unit;
};

double si_value(const TextTable& table, const TextTable::Row& row, const PowerColumn& column) {
  return table.number_in(row, column.index, column.unit) * *unit_factor(column.unit, column.si_unit);
}

// `symbol` is the unit's, in lower case. A column in another unit, such as VA or Wh, is not taken.
std::optional<PowerColumn> find_column(const TextTable::Row& header, std::initializer_list<std::string_view> names,
                                       const std::string& symbol) {
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    const ColumnTitle title = parse_column_title(header.cells[i]);
    const std::string unit = lower_case(title.unit);
    const bool named = std::find(names.begin(), names.end(), title.name) != names.end();
    if (named && unit.empty()) return PowerColumn{i, symbol, symbol};
    if (unit_factor(unit, symbol)) return PowerColumn{i, unit, symbol};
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

Seconds next_time(const TextTable& table, const TextTable::Row& row, const PowerColumn& column,
                  const std::vector<Seconds>& times) {
  constexpr Seconds half_day = std::chrono::hours(12);
  const std::optional<Seconds> clock = time_of_day(row.cell(column.index));
  Seconds time = clock.value_or(Seconds(0));
  if (!clock) time = Seconds(si_value(table, row, column));
  if (times.empty()) return time;
  // A clock starts again at midnight, or at one o'clock.
  for (int turn = 0; clock && turn < 2 && time < times.back() - half_day / 2; ++turn) time += half_day;
  if (time < times.back()) throw InputError(table.file, fmt::format("line {}: the time runs backwards", row.line));
  return time;
}

struct PowerColumns {
  std::optional<PowerColumn> power;
  std::optional<PowerColumn> voltage;
  std::optional<PowerColumn> current;
  std::optional<PowerColumn> time;

  bool has_supply() const { return voltage && current; }
  bool give_power() const { return power || has_supply(); }
};

PowerColumns power_columns_in(const TextTable::Row& header) {
  return {find_column(header, {"power", "p", "watts", "watt", "w"}, "w"),
          find_column(header, {"voltage", "volts", "u", "v"}, "v"),
          find_column(header, {"current", "amps", "i", "a"}, "a"),
          find_column(header, {"time", "t", "timestamp", "seconds"}, "s")};
}

bool holds_number(const std::string& cell) { return parse_number_with_unit(cell).has_value(); }

// A row with no number at all may still stand for a reading.
bool is_lost_reading(const TextTable::Row& row, const PowerColumns& columns) {
  const auto is_lost = [](const std::string& cell) {
    return is_failed_value(cell) || cell.starts_with('<') || cell.starts_with('>');
  };
  return std::ranges::any_of(row.cells, is_lost) || (columns.time && time_of_day(row.cell(columns.time->index)));
}

// A decimal comma in a comma-separated file cuts a number in two, and leaves whole numbers only.
void refuse_split_number(const TextTable& table, const TextTable::Row& header, const TextTable::Row& row) {
  const auto has_point = [](const std::string& cell) { return contains(cell, "."); };
  if (!holds_number(row.cell(header.cells.size())) || std::ranges::any_of(row.cells, has_point)) return;
  throw InputError(table.file, fmt::format("line {} has {} values under {}. If commas are its decimal marks, save it "
                                           "with decimal points",
                                           row.line, row.cells.size(), counted(header.cells.size(), "column name")));
}

void add_power_row(const TextTable& table, const TextTable::Row& row, const PowerColumns& columns, PowerLog& log) {
  const auto is_readable = [&](const std::optional<PowerColumn>& column) {
    return !column || holds_number(row.cell(column->index));
  };
  const bool lacks_supply = columns.has_supply() && !(is_readable(columns.voltage) && is_readable(columns.current));
  const bool lacks_time = columns.time && is_failed_value(row.cell(columns.time->index));
  if (!is_readable(columns.power) || lacks_supply || lacks_time) {
    log.unreadable_lines.push_back(row.line);
    return;
  }
  if (columns.has_supply()) {
    log.volts.push_back(si_value(table, row, *columns.voltage));
    log.amperes.push_back(si_value(table, row, *columns.current));
  }
  if (columns.power) {
    log.watts.push_back(si_value(table, row, *columns.power));
  } else {
    log.watts.push_back(log.volts.back() * log.amperes.back());
  }
  if (columns.time) log.times.push_back(next_time(table, row, *columns.time, log.times));
}

}  // namespace

PowerLog parse_power_log(std::string_view text, const std::string& file) {
  const TextTable table = parse_table(text, file);
  PowerLog log;
  TextTable::Row header;
  PowerColumns columns;
  std::vector<TextTable::Row> heading;  // A logger that is restarted writes these again.
  std::vector<std::size_t> words;       // Lines of text since the last reading: a footer, unless another follows.
  for (const TextTable::Row& row : table.rows) {
    if (lower_case(row.cell(0)).starts_with("# simulated")) log.simulated = true;
    if (row.cell(0).starts_with('#') && !is_failed_value(row.cell(0))) continue;
    const auto is_dashes = [](const std::string& cell) { return cell.find_first_not_of("-= ") == std::string::npos; };
    if (log.watts.empty() && std::ranges::all_of(row.cells, is_dashes)) continue;  // A rule under the header.
    const bool has_numbers = std::ranges::any_of(row.cells, holds_number);
    if (columns.give_power() && (has_numbers || is_lost_reading(row, columns))) {
      log.unreadable_lines.insert(log.unreadable_lines.end(), words.begin(), words.end());
      words.clear();
      refuse_split_number(table, header, row);
      add_power_row(table, row, columns, log);
    } else if (!log.watts.empty()) {
      const auto is_same = [&](const TextTable::Row& title) { return title.cells == row.cells; };
      if (std::ranges::none_of(heading, is_same)) words.push_back(row.line);
    } else if (!has_numbers) {
      header = with_units(header, row).value_or(row);
      columns = power_columns_in(header);
      if (heading.size() == most_heading_rows) heading.erase(heading.begin());
      heading.push_back(row);
    }
  }
  if (log.watts.empty()) {
    throw InputError(file, "has no readings under a column power_W, or under voltage_V and current_A");
  }
  return log;
}

}  // namespace screenproof
