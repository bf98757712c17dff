#include "analysis/io/power/power_log.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/power/power_columns.hpp"
#include "analysis/io/text/column_title.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/stated_unit.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

constexpr std::size_t most_heading_rows = 20;

double si_value(const TextTable& table, const TextTable::Row& row, const PowerColumn& column) {
  std::string unit = unit_of_row(row, column.unit_column, column.unit);
  if (!unit_factor(unit, column.si_unit)) unit = column.unit;
  return table.number_in(row, column.index, unit) * *unit_factor(unit, column.si_unit);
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

Seconds next_time(const TextTable& table, const TextTable::Row& row, const PowerColumn& column,
                  const std::vector<Seconds>& times) {
  constexpr Seconds half_day = std::chrono::hours(12);
  const std::optional<Seconds> clock = parse_clock_time(row.cell(column.index));
  Seconds time = clock.value_or(Seconds(0));
  if (!clock) time = Seconds(si_value(table, row, column));
  if (times.empty()) return time;
  // A clock starts again at midnight, or at one o'clock.
  for (int turn = 0; clock && turn < 2 && time < times.back() - half_day / 2; ++turn) time += half_day;
  if (time < times.back()) throw InputError(table.file, fmt::format("line {}: the time runs backwards", row.line));
  return time;
}

bool holds_number(const std::string& cell) { return parse_number_with_unit(cell).has_value(); }

// A row with no number at all may still stand for a reading.
bool is_lost_reading(const TextTable::Row& row, const PowerColumns& columns) {
  const auto is_lost = [](const std::string& cell) {
    return is_failed_value(cell) || cell.starts_with('<') || cell.starts_with('>');
  };
  return std::ranges::any_of(row.cells, is_lost) || (columns.time && parse_clock_time(row.cell(columns.time->index)));
}

// A decimal comma in a comma-separated file cuts a number in two, and leaves whole numbers only.
void refuse_split_number(const TextTable& table, const TextTable::Row& header, const TextTable::Row& row) {
  const auto has_point = [](const std::string& cell) { return contains(cell, "."); };
  if (!holds_number(row.cell(header.cells.size())) || std::ranges::any_of(row.cells, has_point)) return;
  throw InputError(table.file, fmt::format("line {} has {} values under {}. If commas are its decimal marks, save it "
                                           "with decimal points",
                                           row.line, row.cells.size(), counted(header.cells.size(), "column name")));
}

void refuse_rival_columns(const TextTable& table, const TextTable::Row& header, const PowerColumns& columns) {
  if (columns.rivals.empty()) return;
  throw InputError(table.file, fmt::format("line {}: {} could each give the display's power. Keep one, or add a column "
                                           "\"Total (W)\" with the sum over all its supplies",
                                           header.line, join(columns.rivals, " and ")));
}

// What a spreadsheet or a logger works out from the readings above.
bool is_summary_row(const TextTable::Row& row) {
  const auto label = std::ranges::find_if(row.cells, [](const std::string& cell) { return !cell.empty(); });
  return label != row.cells.end() && !holds_number(*label) &&
         title_has_word(*label, " total sum avg average mean median min minimum max maximum stdev count ");
}

bool holds_measured_number(const std::string& cell) {
  const std::optional<NumberWithUnit> written = parse_number_with_unit(cell);
  return written && std::abs(written->number) < least_overflow_code;
}

// 1 if the log gives none. Meters sign it to tell a leading current from a lagging one.
std::optional<double> power_factor_in(const TextTable::Row& row, const PowerColumns& columns) {
  if (!columns.power_factor) return 1;
  const std::optional<double> factor = parse_number(row.cell(*columns.power_factor));
  if (!factor || std::abs(*factor) > 1) return std::nullopt;
  return std::abs(*factor);
}

void add_power_row(const TextTable& table, const TextTable::Row& row, const PowerColumns& columns, PowerLog& log) {
  const auto is_readable = [&](const std::optional<PowerColumn>& column) {
    return !column || holds_measured_number(row.cell(column->index));
  };
  const bool lacks_supply = columns.has_supply() && !(is_readable(columns.voltage) && is_readable(columns.current));
  const bool lacks_time = columns.time && is_failed_value(row.cell(columns.time->index));
  const std::optional<double> power_factor = power_factor_in(row, columns);
  if (!is_readable(columns.power) || lacks_supply || lacks_time || !power_factor) {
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
    log.watts.push_back(log.volts.back() * log.amperes.back() * *power_factor);
    log.lacks_power_factor = !columns.power_factor;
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
  bool labels_readings = false;         // The first reading is labelled like a summary, as with the meter's mode "Avg".
  for (const TextTable::Row& row : table.rows) {
    if (lower_case(row.cell(0)).starts_with("# simulated")) log.simulated = true;
    if (row.cell(0).starts_with('#') && !is_failed_value(row.cell(0))) continue;
    const auto is_dashes = [](const std::string& cell) { return cell.find_first_not_of("-= ") == std::string::npos; };
    if (log.watts.empty() && std::ranges::all_of(row.cells, is_dashes)) continue;  // A rule under the header.
    const bool has_numbers = std::ranges::any_of(row.cells, holds_number);
    if (log.watts.empty()) labels_readings = is_summary_row(row);
    if (has_numbers && !labels_readings && is_summary_row(row)) continue;
    if (columns.give_power() && (has_numbers || is_lost_reading(row, columns))) {
      log.unreadable_lines.insert(log.unreadable_lines.end(), words.begin(), words.end());
      words.clear();
      refuse_rival_columns(table, header, columns);
      refuse_split_number(table, header, row);
      add_power_row(table, row, columns, log);
    } else if (!log.watts.empty()) {
      const auto is_same = [&](const TextTable::Row& title) { return title.cells == row.cells; };
      if (std::ranges::none_of(heading, is_same)) words.push_back(row.line);
    } else if (!has_numbers) {
      header = with_units(header, row).value_or(row);
      columns = find_power_columns(header);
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
