// Finds the time and the channels in a recorder's export from its content. Makers differ only in what surrounds the
// columns of numbers:
//
//   X,CH1,Start,Increment,            "Scan Rate: 10000"            Sample Interval,1e-4,s,-0.0100,0.512
//   Sequence,Volt,-0.01,1e-4          "Sample","Time (s)","AI0"     Vertical Units,V,,-0.0099,0.514
//   0,5.12e-01,                       "0","0.000","0.512"           ,,,-0.0098,0.511

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/waveform/formats.hpp"

namespace screenproof {
namespace {

using namespace std::string_view_literals;
using Cells = std::vector<std::string_view>;

constexpr std::size_t most_columns = 200;
constexpr std::size_t most_lines = 3000;
constexpr std::size_t most_side_settings = 30;  // Tektronix puts settings beside the first rows.
constexpr char no_separator = '\n';

std::string_view cell_of(const Cells& row, std::size_t column) {
  if (column >= row.size()) return "";
  return row[column];
}
std::optional<double> number_in_cell(std::string_view cell) {
  if (const std::optional<double> sample = sample_in(cell)) return sample;
  const std::optional<NumberWithUnit> with_unit = parse_number_with_unit(cell);
  if (!with_unit) return std::nullopt;
  // In the plain unit, since a recorder may change the prefix from row to row.
  return with_unit->number * unit_factor(with_unit->unit, "s").value_or(unit_factor(with_unit->unit, "V").value_or(1));
}
bool is_value(std::string_view cell) { return number_in_cell(cell) || clock_time_in(cell); }
bool is_blank(const Cells& row) {
  return std::all_of(row.begin(), row.end(), [](std::string_view cell) { return cell.empty(); });
}

std::vector<Cells> rows_of(const Cells& lines, char separator) {
  std::vector<Cells> rows(lines.size());
  for (std::size_t i = 0; i < lines.size(); ++i) split_cells(lines[i], separator, rows[i], most_columns);
  return rows;
}

// Lines from the later half, which no header reaches.
Cells body_sample(const Cells& lines) {
  constexpr std::size_t sampled_lines = 40;
  Cells filled;
  std::copy_if(lines.begin(), lines.end(), std::back_inserter(filled),
               [](std::string_view line) { return line.find_first_not_of(" \t,;\"") != std::string_view::npos; });
  const std::size_t count = std::min((filled.size() + 1) / 2, sampled_lines);
  return {filled.end() - static_cast<std::ptrdiff_t>(count), filled.end()};
}

// The comma comes last, because it may be a decimal mark.
char separator_of(const Cells& body) {
  for (const char separator : {'\t', ';', '|', ' ', ','}) {
    std::size_t split_lines = 0;
    for (const Cells& row : rows_of(body, separator)) {
      const bool splits_at_commas =
          separator == ' ' && std::any_of(row.begin(), row.end(), [](std::string_view cell) {
            return cell.ends_with(',') || cell.starts_with(',') || (contains(cell, ",") && contains(cell, "."));
          });
      if (row.size() >= 2 && !splits_at_commas && std::any_of(row.begin(), row.end(), is_value)) ++split_lines;
    }
    if (split_lines * 2 > body.size()) return separator;
  }
  return ',';
}

std::vector<std::size_t> value_columns(const std::vector<Cells>& body) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < most_columns; ++column) {
    const auto values =
        std::count_if(body.begin(), body.end(), [&](const Cells& row) { return is_value(cell_of(row, column)); });
    if (static_cast<std::size_t>(values) * 2 > body.size()) columns.push_back(column);
  }
  return columns;
}

// The first of three rows of values on end; rows.size() if there is none.
std::size_t first_data_row(const std::vector<Cells>& rows, const std::vector<std::size_t>& columns) {
  constexpr int run_needed = 3;
  std::size_t first = 0;
  int run = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (is_blank(rows[i])) continue;
    const bool is_data =
        is_value(cell_of(rows[i], columns[0])) && std::all_of(columns.begin(), columns.end(), [&](std::size_t column) {
          return cell_of(rows[i], column).empty() || is_value(cell_of(rows[i], column));
        });
    if (run == 0) first = i;
    ++run;
    if (!is_data) run = 0;
    if (run == run_needed) return first;
  }
  return rows.size();
}

// A damaged row among the first three would otherwise pass for the header, and hide the real one's units.
std::size_t back_over_damaged_rows(const std::vector<Cells>& rows, const std::vector<std::size_t>& columns,
                                   std::size_t first) {
  constexpr std::size_t most_rows = 3;
  const auto has_fraction = [&](const Cells& row) {
    return !stated_sample_rate(row, {}) && std::any_of(columns.begin(), columns.end(), [&](std::size_t column) {
      return is_value(cell_of(row, column)) && cell_of(row, column).find_first_of(".,") != std::string_view::npos;
    });
  };
  std::size_t start = first;
  while (start > 0 && first - start < most_rows && has_fraction(rows[start - 1])) --start;
  std::size_t above = start;
  while (above > 0 && is_blank(rows[above - 1])) --above;
  const bool under_names =
      above > 0 && !cell_of(rows[above - 1], columns.back()).empty() && !has_fraction(rows[above - 1]);
  if (under_names) return start;
  return first;
}

std::string_view without_brackets(std::string_view text) {
  const bool bracketed = text.size() >= 2 && (text.front() == '(' || text.front() == '[');
  if (bracketed) return trim(text.substr(1, text.size() - 2));
  return text;
}

bool is_unit(std::string_view cell) {
  constexpr std::array units{"v"sv, "mv"sv, "volt"sv, "volts"sv, "sequence"sv, "nit"sv, "nits"sv};
  const std::string lower = lower_case(cell);
  return without_brackets(cell) != cell || seconds_in_unit(cell) || lower.starts_with("cd/m") ||
         std::find(units.begin(), units.end(), lower) != units.end();
}

// East Asian keyboards type full-width brackets.
std::string with_plain_brackets(std::string_view text) {
  std::string plain = with_plain_spaces(text);
  for (const auto& [wide, narrow] : {std::pair{"（"sv, "("}, {"）"sv, ")"}, {"［"sv, "["}, {"］"sv, "]"}}) {
    for (std::size_t at = plain.find(wide); at != std::string::npos; at = plain.find(wide, at))
      plain.replace(at, wide.size(), narrow);
  }
  return plain;
}

// "Time (ms)", "Time [ms]", "time_ms" and "t / ms" all have a unit.
TextLayout::Channel named_column(std::size_t column, std::string_view name, std::string_view unit) {
  if (name.starts_with('#')) name = trim(name.substr(1));
  const std::size_t open = name.find_last_of("([");
  const std::size_t mark = name.find_last_of("_/ ");
  if (open != std::string_view::npos && (name.ends_with(')') || name.ends_with(']'))) {
    unit = name.substr(open);
    name = trim(name.substr(0, open));
  } else if (unit.empty() && is_unit(name.substr(mark + 1))) {
    unit = name.substr(mark + 1);
  }
  return {column, std::string(name), std::string(without_brackets(unit))};
}

// From the one or two rows above the data: names, then perhaps units.
std::vector<TextLayout::Channel> name_columns(std::vector<Cells> header, const std::vector<std::size_t>& columns) {
  std::erase_if(header, [&](const Cells& row) { return is_blank(row) || cell_of(row, columns.back()).empty(); });
  Cells units;
  if (!header.empty() && std::all_of(columns.begin(), columns.end(), [&](std::size_t column) {
        return cell_of(header.back(), column).empty() || is_unit(cell_of(header.back(), column));
      })) {
    units = header.back();
    header.pop_back();
  }
  Cells names;
  if (!header.empty()) names = header.back();
  std::vector<TextLayout::Channel> named;
  for (const std::size_t column : columns) {
    named.push_back(named_column(column, with_plain_brackets(cell_of(names, column)), cell_of(units, column)));
  }
  return named;
}

// Tektronix names each channel two and three columns left of its times.
void name_from_side_settings(const std::vector<Cells>& data, TextLayout::Channel& channel) {
  if (channel.column < 4) return;
  for (std::size_t i = 0; i < std::min(data.size(), most_side_settings); ++i) {
    const std::string setting = lower_case(cell_of(data[i], channel.column - 4));
    if (setting == "source") channel.name = cell_of(data[i], channel.column - 3);
    if (setting == "vertical units") channel.unit = cell_of(data[i], channel.column - 3);
  }
}

struct ColumnShape {
  bool is_clock = false;
  bool rises = false;   // Steadily, as time does.
  bool counts = false;  // Whole numbers, one apart.
  bool is_whole = false;
  bool is_even = false;  // It rises by the same step in every row, as no light does.
  std::vector<double> values;
};

ColumnShape shape_of(const std::vector<Cells>& data, std::size_t column) {
  ColumnShape shape{.is_clock = clock_time_in(cell_of(data.front(), column)).has_value()};
  for (const Cells& row : data) {
    if (const std::optional<double> value = number_in_cell(cell_of(row, column))) shape.values.push_back(*value);
  }
  std::size_t ups = 0;
  std::size_t downs = 0;
  std::size_t unit_steps = 0;
  for (std::size_t i = 1; i < shape.values.size(); ++i) {
    const double step = shape.values[i] - shape.values[i - 1];
    if (step > 0) ++ups;
    if (step < 0) ++downs;
    if (step == 1 && shape.values[i] == std::floor(shape.values[i])) ++unit_steps;
  }
  // One row in a hundred may be damaged.
  shape.rises = ups >= 2 && downs * 100 <= ups;
  shape.counts = shape.rises && unit_steps * 100 >= shape.values.size() * 99 - 100;
  shape.is_whole =
      std::all_of(shape.values.begin(), shape.values.end(), [](double value) { return value == std::floor(value); });
  if (!shape.rises) return shape;
  constexpr double step_rounding = 0.2;
  const double step = (shape.values.back() - shape.values.front()) / static_cast<double>(shape.values.size() - 1);
  shape.is_even = std::adjacent_find(shape.values.begin(), shape.values.end(), [&](double before, double after) {
                    return !(std::abs(after - before - step) <= step_rounding * step);
                  }) == shape.values.end();
  return shape;
}

bool is_named_time(const TextLayout::Channel& column) {
  constexpr std::array names{"zeit"sv, "temps"sv, "tiempo"sv, "tempo"sv, "x_value"sv, "elapsed"sv};
  const std::string name = lower_case(column.name);
  return seconds_in_unit(column.unit) || name.starts_with("time") || name.ends_with(" time") ||
         name.ends_with("_time") || std::find(names.begin(), names.end(), name) != names.end();
}

// Row numbers, and the parts of a date.
bool is_named_count(const TextLayout::Channel& column) {
  constexpr std::array names{"index"sv, "idx"sv, "row"sv,  "unnamed: 0"sv, "year"sv,
                             "month"sv, "day"sv, "hour"sv, "minute"sv};
  return std::find(names.begin(), names.end(), lower_case(column.name)) != names.end();
}

// The unit that is written after the column's first number stands in for one in the header.
void take_unit_from_cells(const std::vector<Cells>& data, TextLayout::Channel& column) {
  const std::optional<NumberWithUnit> first = parse_number_with_unit(cell_of(data.front(), column.column));
  if (first && column.unit.empty()) column.unit = first->unit;
}

void sort_out_columns(std::vector<TextLayout::Channel> columns, const std::vector<Cells>& data, TextLayout& layout) {
  for (TextLayout::Channel& column : columns) take_unit_from_cells(data, column);
  std::erase_if(columns, is_named_count);
  const auto is_running_time = [&](const TextLayout::Channel& column) {
    if (!is_named_time(column)) return false;
    const ColumnShape shape = shape_of(data, column.column);
    return shape.rises || shape.is_clock;
  };
  const bool time_runs = std::any_of(columns.begin(), columns.end(), is_running_time);
  const bool time_has_name = std::any_of(columns.begin(), columns.end(), is_named_time);
  std::vector<double> times;
  for (TextLayout::Channel& column : columns) {
    const ColumnShape shape = shape_of(data, column.column);
    const bool leads = layout.channels.empty() && &column != &columns.back();
    const bool comes_before_time = leads && !layout.time_column && shape.rises;
    // A table that was thinned out keeps its row numbers, in a column without a name.
    const bool is_index =
        comes_before_time && shape.is_whole &&
        (time_has_name || (column.name.empty() && column.unit.empty() && !columns.back().name.empty()));
    const bool is_time =
        shape.is_clock || is_named_time(column) || (comes_before_time && !time_runs && !shape.counts && !is_index);
    if (is_time && (!layout.time_column || (layout.time_is_clock && !shape.is_clock))) {
      layout.time_column = column.column;
      layout.time_is_clock = shape.is_clock;
      std::optional<double> seconds = seconds_in_unit(column.unit);
      if (shape.is_clock) seconds = 1;
      layout.seconds_per_unit = seconds.value_or(1);
      layout.unknown_time_unit.clear();
      if (!seconds) layout.unknown_time_unit = column.unit;
      times = shape.values;
    }
    const bool is_second_clock = shape.is_even && (leads || !layout.channels.empty());
    if (is_time || is_index || is_second_clock || (leads && shape.counts) || shape.values == times) continue;
    name_from_side_settings(data, column);
    if (column.name.empty()) column.name = fmt::format("channel {}", layout.channels.size() + 1);
    layout.channels.push_back(std::move(column));
  }
}

// True where commas seem to be both separators and decimal marks: whole numbers only, and twice as many as names.
bool commas_split_numbers(const std::vector<Cells>& header, const Cells& body, std::size_t columns) {
  const auto names = std::find_if_not(header.rbegin(), header.rend(), is_blank);
  return names != header.rend() && names->size() * 2 == columns &&
         std::none_of(body.begin(), body.end(), [](std::string_view line) { return contains(line, "."); });
}

std::optional<TextLayout> layout_with(char separator, const Cells& lines, const Cells& body) {
  const std::vector<std::size_t> columns = value_columns(rows_of(body, separator));
  if (columns.empty()) return std::nullopt;
  const std::vector<Cells> rows = rows_of(lines, separator);
  TextLayout layout{.separator = separator, .header_lines = first_data_row(rows, columns)};
  if (layout.header_lines == rows.size()) return std::nullopt;
  layout.header_lines = back_over_damaged_rows(rows, columns, layout.header_lines);
  const auto data_start = rows.begin() + static_cast<std::ptrdiff_t>(layout.header_lines);
  const std::vector<Cells> header(rows.begin(), data_start);
  const std::vector<Cells> data(data_start, rows.end());

  if (separator == ',' && commas_split_numbers(header, body, columns.size())) {
    if (columns.size() > 2) layout.doubt = "commas are both separators and decimal marks. Save it with semicolons";
    // Under a lone title, a first column that rises is a time or a count, not the whole part of a number.
    if (columns.size() == 2 && !shape_of(data, 0).rises) return layout_with(no_separator, lines, body);
  }
  sort_out_columns(name_columns(header, columns), data, layout);
  for (std::size_t i = 0; i + 1 < std::min(rows.size(), header.size() + most_side_settings); ++i) {
    if (!layout.stated_rate_hz) layout.stated_rate_hz = stated_sample_rate(rows[i], rows[i + 1]);
    layout.simulated |= contains(lower_case(lines[i]), "simulated");
  }
  if (layout.channels.empty()) return std::nullopt;
  return layout;
}

}  // namespace

std::optional<TextLayout> find_text_layout(std::string_view head) {
  Cells lines;
  while (!head.empty() && lines.size() < most_lines) lines.push_back(take_line(head));
  const Cells body = body_sample(lines);
  if (body.empty()) return std::nullopt;
  return layout_with(separator_of(body), lines, body);
}

}  // namespace screenproof
