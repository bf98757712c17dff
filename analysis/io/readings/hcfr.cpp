#include "analysis/io/readings/hcfr.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>
#include <utility>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

constexpr std::array<std::pair<std::string_view, Vector3>, 6> hcfr_colours{{{"red", {1, 0, 0}},
                                                                            {"green", {0, 1, 0}},
                                                                            {"blue", {0, 0, 1}},
                                                                            {"yellow", {1, 1, 0}},
                                                                            {"cyan", {0, 1, 1}},
                                                                            {"magenta", {1, 0, 1}}}};

bool starts_rows_named(const TextTable& table, std::size_t row, std::string_view letters) {
  if (row + letters.size() > table.rows.size()) return false;
  for (std::size_t i = 0; i < letters.size(); ++i) {
    if (table.rows[row + i].cell(0) != letters.substr(i, 1)) return false;
  }
  return true;
}

// The index of the header, which titles may come before. A map's own titles may give an X, a Y and a Z too.
std::optional<std::size_t> hcfr_header_row(const TextTable& table) {
  for (std::size_t row = 1; row < table.rows.size(); ++row) {
    if (!starts_rows_named(table, row, "XYZ")) continue;
    std::size_t header = row - 1;
    const bool has_levels =
        parse_number_with_unit(table.rows[header].cell(1)) && table.rows[header].cell(0) != "Measure";
    if (has_levels && header > 0) --header;
    if (table.rows[header].cell(0) == "Measure" || starts_rows_named(table, row, "XYZRGB")) return header;
    break;
  }
  return std::nullopt;
}

// The row of gray levels is known by its place, since its title is translated.
std::optional<Vector3> hcfr_signal(const TextTable& table, std::size_t x_row, std::size_t column) {
  const std::string name = lower_case(table.rows[0].cell(column));
  for (const auto& [colour, signal] : hcfr_colours) {
    if (name == colour) return signal;
  }
  if (x_row < 2) return std::nullopt;
  const double level = table.number_in(table.rows[x_row - 1], column, "%") / 100;
  return Vector3{level, level, level};
}

void add_hcfr_export(const TextTable& table, std::size_t x_row, Readings& readings) {
  const std::size_t line = table.rows[x_row + 1].line;
  // The row of levels, or else of names. Decimal commas between commas would make the other rows longer.
  std::size_t columns = table.rows[x_row - 1].cells.size();
  if (!parse_number(table.rows[0].cell(1))) columns = table.rows[0].cells.size();
  if (table.rows[x_row + 1].cells.size() > columns) {
    throw InputError(table.file, fmt::format("line {} has more values than there are patches", line));
  }
  for (std::size_t column = 1; column < columns; ++column) {
    const auto value_in = [&](std::size_t row) { return table.number_in(table.rows[x_row + row], column, "cd/m2"); };
    if (table.rows[x_row + 1].cell(column).empty() || is_hcfr_no_data(value_in(1))) {
      readings.empty_rows.push_back(fmt::format("line {}, column {} (not measured)", line, column + 1));
      continue;
    }
    if (readings.rows.size() == max_readings) {
      throw InputError(table.file, fmt::format("has more than the limit of {} readings", max_readings));
    }
    const Xyz xyz{value_in(0), value_in(1), value_in(2)};
    Reading reading{.luminance = xyz.y, .signal = hcfr_signal(table, x_row, column), .line = line};
    if (xyz.y > 0 && xyz.x + xyz.y + xyz.z > 0) reading.colour = to_chromaticity(xyz);
    readings.rows.push_back(std::move(reading));
  }
}

}  // namespace

bool is_hcfr_no_data(double value) {
  constexpr double rounding = 0.02;  // It is printed as a float, with any number of decimals.
  return std::abs(value - hcfr_no_data) < rounding;
}

bool is_hcfr_sheet(std::string_view text) {
  constexpr std::size_t sampled_bytes = 1 << 14;
  std::string start(text.substr(0, sampled_bytes));
  std::erase(start, '"');
  return hcfr_header_row(parse_table(start, "")).has_value();
}

Readings parse_hcfr_sheet(std::string_view text, const std::string& file) {
  TextTable table = parse_table(text, file);
  const std::optional<std::size_t> header = hcfr_header_row(table);
  if (!header) throw InputError(file, "has no rows X, Y and Z under a header Measure");
  table.rows.erase(table.rows.begin(), table.rows.begin() + static_cast<std::ptrdiff_t>(*header));
  Readings readings{.format = "HCFR sheet"};
  for (std::size_t row = 1; row < table.rows.size(); ++row) {
    if (table.rows[row].cell(0) != "X") continue;
    if (!starts_rows_named(table, row, "XYZ")) {
      throw InputError(file, fmt::format("line {}: X has no Y and Z under it. Export it again", table.rows[row].line));
    }
    add_hcfr_export(table, row, readings);
  }
  return readings;
}

}  // namespace screenproof
