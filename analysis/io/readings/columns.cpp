#include "analysis/io/readings/columns.hpp"

#include <algorithm>
#include <initializer_list>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/column_title.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/stated_unit.hpp"

namespace screenproof {
namespace {

using Column = std::optional<std::size_t>;
using Titles = std::vector<ColumnTitle>;

// "Measured Y" is Y, and "Y target" is nothing that was read. "Y ref" is a target, or a reference meter's reading.
ColumnTitle title_of_reading(std::string_view cell, bool takes_reference) {
  constexpr std::string_view measured = "measured";
  if (title_has_word(cell, " target aim nominal expected ideal limit error delta ")) return {};
  if (!takes_reference && title_has_word(cell, " ref reference spec ")) return {};
  if (cell.size() > measured.size() && lower_case(cell).starts_with(measured)) cell.remove_prefix(measured.size());
  if (cell.starts_with('_')) cell.remove_prefix(1);
  return parse_column_title(cell);
}

Column column_named(const Titles& titles, std::initializer_list<std::string_view> names,
                    std::string ColumnTitle::*member = &ColumnTitle::name, Column except = std::nullopt) {
  for (std::size_t i = 0; i < titles.size(); ++i) {
    if (i != except && std::find(names.begin(), names.end(), titles[i].*member) != names.end()) return i;
  }
  return std::nullopt;
}

// Y and y differ only in case, which spreadsheets and people do not always keep. Then their order tells them apart.
bool find_light_columns(const Titles& titles, ReadingColumns& columns) {
  const auto spelled = [&](std::string_view spelling) {
    return column_named(titles, {spelling}, &ColumnTitle::spelling);
  };
  const auto use = [&](Column luminance, ReadingColumns::Colour colour, Column first, Column second) {
    if (!luminance || !first || !second) return false;
    columns.luminance = *luminance;
    columns.colour = colour;
    columns.first_colour = *first;
    columns.second_colour = *second;
    return true;
  };
  const Column named = column_named(titles, {"lv", "l", "luminance", "nits", "cd"});
  const Column x = column_named(titles, {"x"});
  const Column y = column_named(titles, {"y"});
  Column y_after_x = y;
  if (x && *x + 1 < titles.size() && titles[*x + 1].name == "y") y_after_x = *x + 1;
  const Column other_y = column_named(titles, {"y"}, &ColumnTitle::name, y_after_x);
  const Column z = column_named(titles, {"z"});
  const bool z_is_chromaticity = z && named && titles[*z].spelling == "z";
  const auto named_or = [&](Column other) {
    if (named) return named;
    return other;
  };

  // From the surest reading of the titles to the least sure.
  using Colour = ReadingColumns::Colour;
  if (use(spelled("Y"), Colour::tristimulus, spelled("X"), spelled("Z"))) return true;
  if (use(spelled("Y"), Colour::xy, spelled("x"), spelled("y"))) return true;
  if (!z_is_chromaticity && use(y_after_x, Colour::tristimulus, x, z)) return true;
  if (use(named_or(other_y), Colour::xy, x, y_after_x)) return true;
  if (use(named_or(y), Colour::uv, column_named(titles, {"u'", "u’", "u′"}), column_named(titles, {"v'", "v’", "v′"})))
    return true;
  // A lone small y beside an x is a chromaticity or a position.
  if (x && !named && !spelled("Y")) return false;
  return use(named_or(y), Colour::none, 0, 0);
}

void find_other_luminances(const Titles& titles, ReadingColumns& columns) {
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const ColumnTitle& title = titles[i];
    const bool is_colour = columns.colour != ReadingColumns::Colour::none && i == columns.second_colour;
    if (i == columns.luminance || is_colour) continue;
    // In a header that is all in capitals, a Y after an X may be a chromaticity or a position.
    const bool follows_x = i > 0 && titles[i - 1].name == "x" && (i + 1 == titles.size() || titles[i + 1].name != "z");
    if (title.name != "lv" && title.name != "luminance" && (title.spelling != "Y" || follows_x)) continue;
    if (title.unit.empty() || unit_factor(title.unit, "cd/m2")) columns.other_luminances.push_back({i, title.unit});
  }
}

std::optional<ReadingColumns> columns_titled_in(const TextTable::Row& row, bool takes_reference) {
  Titles titles;
  for (const std::string& cell : row.cells) titles.push_back(title_of_reading(cell, takes_reference));
  ReadingColumns columns{.pattern = column_named(titles, {"pattern"}),
                         .point = column_named(titles, {"point"}),
                         .image = column_named(titles, {"image"})};
  if (!find_light_columns(titles, columns)) return std::nullopt;
  find_other_luminances(titles, columns);
  columns.unit = unit_column_for(row, columns.luminance);
  // Other words may follow a name, as in "Y measured".
  const std::string& unit = titles[columns.luminance].unit;
  if (unit_factor(unit, unit)) columns.luminance_unit = unit;
  // A time with no unit is more likely the time of day.
  for (std::size_t i = 0; i < titles.size(); ++i) {
    const std::string time_unit = lower_case(titles[i].unit);
    if (titles[i].name != "time" || !unit_factor(time_unit, "s")) continue;
    columns.time = i;
    columns.time_unit = time_unit;
  }
  return columns;
}

}  // namespace

std::optional<ReadingColumns> find_reading_columns(const TextTable::Row& row) {
  if (std::optional<ReadingColumns> columns = columns_titled_in(row, false)) return columns;
  return columns_titled_in(row, true);
}

bool take_line_of_units(const TextTable::Row& row, ReadingColumns& columns) {
  const auto unit_in = [&](std::size_t column) {
    std::string unit = row.cell(column);
    std::erase_if(unit, [](char c) { return c == '(' || c == ')' || c == '[' || c == ']'; });
    return unit;
  };
  const std::string light = unit_in(columns.luminance);
  const bool gives_light = unit_factor(light, light).has_value();
  const bool gives_time = columns.time && unit_factor(unit_in(*columns.time), "s");
  if (gives_light) columns.luminance_unit = light;
  if (gives_time) columns.time_unit = unit_in(*columns.time);
  return gives_light || light.starts_with("cd/m") || (gives_time && !parse_number_with_unit(light));
}

}  // namespace screenproof
