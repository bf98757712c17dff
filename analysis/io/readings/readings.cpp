#include "analysis/io/readings/readings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/readings/cgats.hpp"
#include "analysis/io/readings/columns.hpp"
#include "analysis/io/readings/hcfr.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/stated_unit.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

std::optional<Chromaticity> colour_of(const TextTable& table, const TextTable::Row& row, const ReadingColumns& columns,
                                      double luminance) {
  const std::string& first_cell = row.cell(columns.first_colour);
  const std::string& second_cell = row.cell(columns.second_colour);
  const bool dark = luminance < dark_reading_luminance;
  if (columns.colour == ReadingColumns::Colour::none || luminance <= 0 || (first_cell.empty() && second_cell.empty()) ||
      (dark && (!parse_number_with_unit(first_cell) || !parse_number_with_unit(second_cell)))) {
    return std::nullopt;
  }
  const auto value_in = [&](std::size_t column) {
    if (columns.colour == ReadingColumns::Colour::tristimulus)
      return table.number_in(row, column, columns.luminance_unit);
    return table.number(row, column);
  };
  const double first = value_in(columns.first_colour);
  const double second = value_in(columns.second_colour);
  Chromaticity colour{first, second};
  if (columns.colour == ReadingColumns::Colour::tristimulus) colour = to_chromaticity({first, luminance, second});
  if (columns.colour == ReadingColumns::Colour::uv) {
    const double divisor = 6 * first - 16 * second + 12;
    colour = {9 * first / divisor, 4 * second / divisor};
  }
  if (is_possible_colour(colour)) return colour;
  if (dark) return std::nullopt;
  throw InputError(table.file,
                   fmt::format("line {}: x = {:.4g}, y = {:.4g} is no colour. Check the order of the columns", row.line,
                               colour.x, colour.y));
}

// Takes a leading "<", ">" or the like off `cell`. Returns the factor that makes the number after it a strict bound.
double take_bound_mark(std::string& cell, Reading& reading) {
  constexpr double next_value = 1e-6;  // Relative: past the rounding that a limit allows for.
  struct Mark {
    std::string_view sign;
    bool below;
    double factor = 1;
  };
  constexpr std::array<Mark, 6> marks{{{"<=", true, 1 + next_value},
                                       {"≤", true, 1 + next_value},
                                       {">=", false, 1 - next_value},
                                       {"≥", false, 1 - next_value},
                                       {"<", true},
                                       {">", false}}};
  for (const Mark& mark : marks) {
    if (!cell.starts_with(mark.sign)) continue;
    cell = std::string(trim(std::string_view(cell).substr(mark.sign.size())));
    reading.below = mark.below;
    reading.above = !mark.below;
    return mark.factor;
  }
  return 1;
}

Seconds time_of_reading(const TextTable& table, const TextTable::Row& row, const ReadingColumns& columns) {
  const std::string& cell = row.cell(*columns.time);
  const std::optional<Seconds> clock = parse_clock_time(cell);
  if (clock && !cell.starts_with('-')) return *clock;
  return Seconds(table.number_in(row, *columns.time, columns.time_unit) * *unit_factor(columns.time_unit, "s"));
}

void require_unit_of_luminance(const TextTable& table, std::size_t line, const std::string& unit) {
  if (unit_factor(unit, "cd/m2")) return;
  throw InputError(table.file, fmt::format("line {}: the luminance is in {}, and must be in cd/m2 or fL", line, unit));
}

// `luminance` is in the unit of its column.
void require_one_luminance(const TextTable& table, const TextTable::Row& row, const ReadingColumns& columns,
                           double luminance) {
  constexpr double tolerance = 0.02;    // The instrument's, in clause 3.4 of the DisplayHDR CTS.
  constexpr double rounding = 0.00501;  // Of a column that is printed with two decimals.
  for (const auto& [column, own_unit] : columns.other_luminances) {
    if (!parse_number_with_unit(row.cell(column))) continue;
    std::string unit = own_unit;
    if (unit.empty()) unit = columns.luminance_unit;
    const double other = table.number_in(row, column, unit) * *unit_factor(unit, columns.luminance_unit);
    if (std::abs(other - luminance) <= tolerance * std::abs(luminance) + rounding) continue;
    throw InputError(table.file, fmt::format("line {} has two luminances: {} in column {}, and {} in column {}. Rename "
                                             "the column that is not the reading",
                                             row.line, row.cell(columns.luminance), columns.luminance + 1,
                                             row.cell(column), column + 1));
  }
}

// Nothing for a row that has not been filled in.
std::optional<Reading> reading_of(const TextTable& table, TextTable::Row row, ReadingColumns columns) {
  const auto text_in = [&](std::optional<std::size_t> column) -> std::string {
    if (!column) return {};
    return row.cell(*column);
  };
  Reading reading{.pattern = canonical_name(text_in(columns.pattern)),
                  .point = canonical_name(text_in(columns.point)),
                  .image = canonical_name(text_in(columns.image)),
                  .line = row.line};
  if (!text_in(columns.time).empty()) reading.time = time_of_reading(table, row, columns);
  if (row.cell(columns.luminance).empty()) {
    if (reading.image.empty()) return std::nullopt;
    return reading;
  }
  columns.luminance_unit = unit_of_row(row, columns.unit, columns.luminance_unit);
  require_unit_of_luminance(table, row.line, columns.luminance_unit);
  std::string& cell = row.cells[columns.luminance];
  cell = std::string(trim(with_plain_spaces(cell)));
  if (is_over_range_word(cell) || parse_number(cell) >= least_overflow_code) cell = ">0";
  const double strictness = take_bound_mark(cell, reading);
  const double luminance = table.number_in(row, columns.luminance, columns.luminance_unit);
  if (is_hcfr_no_data(luminance)) return std::nullopt;
  reading.luminance = strictness * luminance * *unit_factor(columns.luminance_unit, "cd/m2");
  if (reading.below || reading.above) return reading;
  require_one_luminance(table, row, columns, luminance);
  reading.colour = colour_of(table, row, columns, luminance);
  return reading;
}

// A decimal comma in a comma-separated file shifts the values along; without this it could pass for a reading.
void check_width(const TextTable& table, const TextTable::Row& header, const TextTable::Row& row) {
  if (row.cells.size() > header.cells.size() && parse_number_with_unit(row.cells[header.cells.size()])) {
    throw InputError(table.file, fmt::format("line {} has {} values under {} column names. If commas are its decimal "
                                             "marks, save it with semicolons between the values",
                                             row.line, row.cells.size(), header.cells.size()));
  }
}

// From a title such as "Instrument: i1 DisplayPro" or "# Meter,CA-410". Empty for another row.
std::string instrument_in(const TextTable::Row& row) {
  std::string_view label = row.cell(0);
  if (label.starts_with('#')) label.remove_prefix(1);
  const std::size_t colon = std::min(label.find(':'), label.size());
  const std::string key = canonical_name(label.substr(0, colon));
  if (key != "instrument" && key != "meter" && key != "sensor" && key != "probe") return "";
  std::vector<std::string> parts = row.cells;
  parts[0] = trim(label.substr(std::min(colon + 1, label.size())));
  std::erase(parts, "");
  return join(parts, ", ");
}

// For a header that gives none.
std::string unit_above_header(const TextTable& table, std::size_t header_index) {
  for (const TextTable::Row& title : std::span(table.rows).first(header_index)) {
    std::string unit = light_unit_in_title(join(title.cells, " "));
    if (unit.empty()) continue;
    require_unit_of_luminance(table, title.line, unit);
    return unit;
  }
  return "cd/m2";
}

Readings readings_under(const TextTable& table, std::size_t header_index, ReadingColumns columns) {
  const TextTable::Row& header = table.rows[header_index];
  Readings readings{.format = "table of readings", .names_patterns = columns.pattern.has_value()};
  const bool has_units =
      header_index + 1 < table.rows.size() && take_line_of_units(table.rows[header_index + 1], columns);
  if (columns.luminance_unit.empty()) columns.luminance_unit = unit_above_header(table, header_index);
  require_unit_of_luminance(table, header.line, columns.luminance_unit);
  if (table.rows.size() - header_index - 1 > max_readings) {
    throw InputError(table.file, fmt::format("has more than the limit of {} readings", max_readings));
  }
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const TextTable::Row& row = table.rows[i];
    if (lower_case(row.cell(0)).starts_with("# simulated")) readings.simulated = true;
    if (i < header_index && readings.instrument.empty()) readings.instrument = instrument_in(row);
    if (i <= header_index || row.cells == header.cells) continue;
    if (i == header_index + 1 && has_units) continue;
    if (row.cell(0).starts_with('#') && !is_failed_value(row.cell(0))) {
      const bool holds_reading = parse_number_with_unit(row.cell(columns.luminance)).has_value();
      if (holds_reading) readings.empty_rows.push_back(fmt::format("line {} (a comment)", row.line));
      continue;
    }
    check_width(table, header, row);
    std::optional<Reading> reading = reading_of(table, row, columns);
    if (!reading) {
      readings.empty_rows.push_back(fmt::format("line {} (no luminance)", row.line));
      continue;
    }
    if (readings.names_patterns && (reading->pattern.empty() || is_failed_value(row.cell(*columns.pattern)))) {
      throw InputError(table.file, fmt::format("line {} has a reading but no pattern. Name it on every row", row.line));
    }
    readings.rows.push_back(std::move(*reading));
  }
  return readings;
}

}  // namespace

bool starts_like_readings(std::string_view text, ReadingsHint hint) {
  constexpr std::size_t sampled_bytes = 1 << 14;
  std::string start(text.substr(0, sampled_bytes));
  if (contains(start, std::string_view("\0", 1))) return false;
  if (cgats_kind(start) == "cti3" || is_hcfr_sheet(start)) return true;
  // Files of other kinds come here too, and must not be blamed for their quoting.
  std::erase(start, '"');
  const TextTable table = parse_table(start, "");
  return std::any_of(table.rows.begin(), table.rows.end(), [&](const TextTable::Row& row) {
    const std::optional<ReadingColumns> columns = find_reading_columns(row);
    return columns && (hint == ReadingsHint::expected || columns->is_distinctive());
  });
}

std::optional<Readings> parse_readings(std::string_view text, const std::string& file) {
  if (!starts_like_readings(text, ReadingsHint::expected)) return std::nullopt;
  if (cgats_kind(text) == "cti3") return parse_ti3(text, file);
  if (is_hcfr_sheet(text)) return parse_hcfr_sheet(text, file);
  const TextTable table = parse_table(text, file);
  // A title such as "Luminance" alone may come before the real header.
  std::optional<ReadingColumns> best;
  std::size_t best_index = 0;
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    const std::optional<ReadingColumns> columns = find_reading_columns(table.rows[i]);
    if (!columns) continue;
    best = columns;
    best_index = i;
    if (columns->is_distinctive()) break;
  }
  if (!best) return std::nullopt;
  return readings_under(table, best_index, *best);
}

std::optional<Readings> read_readings(const Path& path) {
  return parse_readings(read_text(path, max_readings_bytes), text_of(path));
}

}  // namespace screenproof
