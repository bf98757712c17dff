// A matrix of luminances, one line for each row of pixels, after any titles:
//
//   ,0,1,2              (column and row numbers are optional)
//   0,0.31,0.30,412.5
//
// or the LMK's text form, whose second line gives the first and last line and the first and last column:
//
//   float
//   1	160	1	240
//   0,31	0,30	412,5

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/maps/formats.hpp"
#include "analysis/io/maps/map.hpp"
#include "analysis/io/maps/map_builder.hpp"
#include "analysis/io/readings/hcfr.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/io/text/stated_unit.hpp"
#include "analysis/io/text/table.hpp"

namespace screenproof {
namespace {

using Cells = std::vector<std::string_view>;

// A smaller block of numbers is a table of something else, such as readings.
constexpr std::size_t fewest_columns = 8;
constexpr std::size_t fewest_rows = 4;
// A data logger's table has named columns too, but never this many.
constexpr std::size_t fewest_named_columns = 32;
constexpr std::size_t most_title_lines = 200;
constexpr std::size_t most_cells_in_line = std::size_t{3} * max_map_side + 1;
constexpr float infinity = std::numeric_limits<float>::infinity();

struct Line {
  std::size_t number = 0;
  std::string_view text;
};

struct Matrix {
  std::vector<Line> lines;
  char separator = ',';
  std::size_t label_columns = 0;
  std::size_t values_per_line = 0;
  std::string type;            // The LMK's name for the pixels; empty for a plain matrix.
  std::vector<Line> captions;  // The titles and the footer.
};

// Stops one past the most that a map may have.
std::vector<Line> filled_lines(std::string_view text) {
  std::vector<Line> lines;
  for (std::size_t number = 1; !text.empty() && lines.size() <= max_map_side + most_title_lines; ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(line.size() + 1, text.size()));
    if (line.find_first_not_of(" \t,;|\"") != std::string_view::npos) lines.push_back({number, line});
  }
  return lines;
}

Cells cells_of(std::string_view line, char separator) {
  Cells cells;
  bool quoted = false;
  for (std::size_t at = 0, start = 0; at <= line.size() && cells.size() <= most_cells_in_line; ++at) {
    if (at < line.size() && line[at] == '"') quoted = !quoted;
    if (at < line.size() && (quoted || line[at] != separator)) continue;
    std::string_view cell = trim(line.substr(start, at - start));
    if (cell.size() >= 2 && cell.front() == '"' && cell.back() == '"') cell = trim(cell.substr(1, cell.size() - 2));
    if (!cell.empty() || separator != ' ') cells.push_back(cell);
    start = at + 1;
  }
  return cells;
}

Cells filled_cells(std::string_view line, char separator) {
  Cells cells = cells_of(line, separator);
  while (!cells.empty() && cells.back().empty()) cells.pop_back();
  return cells;
}

std::optional<float> pixel_value(std::string_view cell) {
  if (const std::optional<double> number = parse_number(cell)) return static_cast<float>(*number);
  const std::string word = lower_case(cell);
  if (word == "inf" || word == "+inf" || word == "infinity" || word == "1.#inf") return infinity;
  if (word.empty() || word == "nan" || word == "-nan" || word == "-inf" || word == "na" || word == "#n/a") {
    return std::numeric_limits<float>::quiet_NaN();
  }
  return std::nullopt;
}

// One bad cell must not turn a row of pixels into a title: it is reported when the row is read.
bool is_pixel_row(const Cells& cells) {
  const auto is_pixel = [](std::string_view cell) { return !cell.empty() && pixel_value(cell); };
  const auto is_text = [](std::string_view cell) { return !pixel_value(cell); };
  const auto pixels = static_cast<std::size_t>(std::count_if(cells.begin(), cells.end(), is_pixel));
  return cells.size() >= fewest_columns && pixels * 2 > cells.size() &&
         std::count_if(cells.begin(), cells.end(), is_text) <= 1;
}

// As the numbers or the positions of columns do.
bool rises_evenly(const Cells& cells) {
  const auto at = [&](std::size_t i) { return parse_number(cells[i]).value_or(std::nan("")); };
  constexpr double rounding = 0.1;  // Of a step: positions are printed with few digits.
  for (std::size_t i = 1; i < cells.size(); ++i) {
    if (!(std::abs(at(i) - at(i - 1) - (at(1) - at(0))) < rounding * (at(1) - at(0)))) return false;
  }
  return cells.size() > 1;
}

bool counts_up(const Cells& cells) {
  if (cells.empty()) return false;
  const double first = parse_number(cells[0]).value_or(-1);
  return (first == 0 || first == 1) && rises_evenly(cells) &&
         parse_number(cells.back()) == first + static_cast<double>(cells.size() - 1);
}

// A waveform logger's row: two levels, a duration, a count and that many samples.
bool is_transition_row(const Cells& cells) {
  return cells.size() > 4 && parse_number(cells[3]) == static_cast<double>(cells.size() - 4);
}

std::optional<Matrix> find_plain_matrix(const std::vector<Line>& lines) {
  if (lines.empty()) return std::nullopt;
  // The last line may be a footer, or be cut short.
  const Line& typical = lines[lines.size() - std::min(lines.size(), fewest_rows)];
  Matrix matrix{.separator = detect_separator(typical.text)};
  const auto cells_in = [&](const Line& line) { return filled_cells(line.text, matrix.separator); };
  const auto holds_pixels = [&](const Line& line) { return is_pixel_row(cells_in(line)); };
  const auto titles_end = lines.begin() + static_cast<std::ptrdiff_t>(std::min(lines.size(), most_title_lines));
  auto first = std::find_if(lines.begin(), titles_end, holds_pixels);
  if (first == titles_end || !holds_pixels(typical)) return std::nullopt;
  const Cells top = cells_in(*first);
  const bool has_names = first != lines.begin() && cells_in(*(first - 1)).size() + 1 >= top.size();
  if ((has_names && top.size() < fewest_named_columns) ||
      (is_transition_row(top) && is_transition_row(cells_in(typical)))) {
    return std::nullopt;
  }

  const bool has_corner = !parse_number(top[0]) && rises_evenly({top.begin() + 1, top.end()});
  if (has_corner || counts_up(top)) ++first;
  auto last = lines.end();
  const auto is_footer = [&](const Line& line) {
    return !holds_pixels(line) && !parse_number(line.text.substr(0, line.text.find(matrix.separator)));
  };
  while (last != first && is_footer(*(last - 1))) --last;
  matrix.lines.assign(first, last);
  matrix.captions.assign(lines.begin(), first);
  matrix.captions.insert(matrix.captions.end(), last, lines.end());
  Cells first_column;
  std::size_t columns = 0;
  for (const Line& line : matrix.lines) {
    const Cells cells = cells_in(line);
    first_column.emplace_back();
    if (!cells.empty()) first_column.back() = cells[0];
    columns = std::max(columns, cells.size());
  }
  if (matrix.lines.size() < fewest_rows) return std::nullopt;
  matrix.label_columns = static_cast<std::size_t>(has_corner || counts_up(first_column));
  matrix.values_per_line = columns - matrix.label_columns;
  return matrix;
}

std::string lmk_type_of(const std::vector<Line>& lines) {
  if (lines.size() < 2) return "";
  std::string type =
      lower_case(trim(lines[0].text.substr(0, std::min<std::size_t>(lines[0].text.find_first_of(",;"), 20))));
  if (type != "float" && type != "ushort" && type != "rgbfloat") return {};
  return type;
}

int channels_in(const Matrix& matrix) {
  if (matrix.type == "rgbfloat") return 3;
  return 1;
}

Matrix find_lmk_matrix(const std::vector<Line>& lines, const std::string& file) {
  Matrix matrix{.lines = {lines.begin() + 2, lines.end()},
                .separator = detect_separator(lines[1].text),
                .type = lmk_type_of(lines)};
  std::vector<double> bounds;
  for (const std::string_view cell : filled_cells(lines[1].text, matrix.separator)) {
    bounds.push_back(parse_number(cell).value_or(-1));
  }
  if (bounds.size() != 4 || bounds[0] < 0 || bounds[2] < 0 || bounds[3] < bounds[2] ||
      bounds[3] - bounds[2] >= max_map_side) {
    throw InputError(file, fmt::format("line {} must give the first and last line and column, at most {} apart",
                                       lines[1].number, max_map_side));
  }
  if (bounds[1] - bounds[0] + 1 != static_cast<double>(matrix.lines.size())) {
    throw InputError(file, fmt::format("should have {} lines of pixels, and has {}. Export or copy it again",
                                       bounds[1] - bounds[0] + 1, matrix.lines.size()));
  }
  if (matrix.separator == ' ' && !matrix.lines.empty() && contains(matrix.lines[0].text, "\t")) matrix.separator = '\t';
  matrix.values_per_line = static_cast<std::size_t>(bounds[3] - bounds[2] + 1) * channels_in(matrix);
  return matrix;
}

class RowParser {
 public:
  RowParser(const Matrix& matrix, const std::string& file)
      : matrix_(matrix), file_(file), row_(matrix.values_per_line) {}

  std::span<float> parse(const Line& line) {
    const Cells cells = cells_of(line.text, matrix_.separator);
    const std::size_t wanted = matrix_.label_columns + row_.size();
    if (cells.size() < wanted || (cells.size() > wanted && !cells[wanted].empty())) {
      throw InputError(file_,
                       fmt::format("line {} has {} values, and should have {}", line.number, cells.size(), wanted));
    }
    for (std::size_t column = matrix_.label_columns; column < wanted; ++column) {
      const std::optional<float> value = pixel_value(cells[column]);
      if (!value || !keeps_decimal_mark(cells[column])) {
        const char* cause = "is not a number";
        if (value)
          cause = "has another decimal mark than the values before it. Save the file without thousands separators";
        throw InputError(file_, fmt::format("line {}, column {}: \"{}\" {}", line.number, column + 1,
                                            cells[column].substr(0, 40), cause));
      }
      row_[column - matrix_.label_columns] = *value;
    }
    return row_;
  }

 private:
  // Among decimal points, "1,234" is a thousand and more.
  bool keeps_decimal_mark(std::string_view cell) {
    const auto mark = std::find_if(cell.rbegin(), cell.rend(), [](char c) { return c == '.' || c == ','; });
    if (mark == cell.rend()) return true;
    if (decimal_mark_ == 0) decimal_mark_ = *mark;
    return *mark == decimal_mark_;
  }

  const Matrix& matrix_;
  const std::string& file_;
  std::vector<float> row_;
  char decimal_mark_ = 0;
};

// What turns the pixels into cd/m2.
float luminance_scale_of(const Matrix& matrix, const std::string& file) {
  for (const Line& caption : matrix.captions) {
    const std::string unit = light_unit_in_title(caption.text);
    if (unit.empty()) continue;
    if (const std::optional<double> factor = unit_factor(unit, "cd/m2")) return static_cast<float>(*factor);
    throw InputError(file, fmt::format("line {} says that the map is in {}. Export the luminance, in cd/m2 or fL",
                                       caption.number, unit));
  }
  return 1;
}

LightMap build_map(const Matrix& matrix, const std::string& file) {
  const int channels = channels_in(matrix);
  const bool whole_numbers = matrix.type == "ushort";
  MapBuilder builder(file, static_cast<std::int64_t>(matrix.values_per_line) / channels,
                     static_cast<std::int64_t>(matrix.lines.size()), channels);
  RowParser parser(matrix, file);
  const float scale = luminance_scale_of(matrix, file);
  for (const Line& line : matrix.lines) {
    const std::span<float> row = parser.parse(line);
    for (float& pixel : row) pixel *= scale;
    if (channels == 3) xyz_from_lmk_colour(row);
    if (whole_numbers) std::replace(row.begin(), row.end(), float{std::numeric_limits<std::uint16_t>::max()}, infinity);
    builder.add_row(row);
  }
  LightMap map = builder.finish(matrix.type.empty() ? "text matrix" : "LMK text");
  map.may_be_counts = whole_numbers;
  return map;
}

std::string decoded_start(const MapSource& source, std::size_t count) {
  std::string bytes(std::min(count, source.bytes), '\0');
  source.seek(0);
  source.read(bytes.data(), bytes.size());
  return decode_text(std::move(bytes));
}

// Spares the reading of a large file that is something else.
bool starts_like_map(const MapSource& source) {
  constexpr std::size_t sampled_bytes = 1 << 20;
  const std::string text = decoded_start(source, sampled_bytes);
  if (is_hcfr_sheet(text)) return false;
  const std::vector<Line> lines = filled_lines(text);
  return !lmk_type_of(lines).empty() || find_plain_matrix(lines);
}

}  // namespace

std::optional<LightMap> read_text_map(const MapSource& source) {
  if (contains(decode_text(source.head), std::string_view("\0", 1)) || !starts_like_map(source)) return std::nullopt;
  if (source.bytes > max_text_map_bytes) {
    throw InputError(source.file, fmt::format("is over the limit of {} MB for a map in text. Export a float TIFF",
                                              max_text_map_bytes >> 20));
  }
  const std::string text = decoded_start(source, source.bytes);
  const std::vector<Line> lines = filled_lines(text);
  std::optional<Matrix> matrix;
  if (lmk_type_of(lines).empty()) {
    matrix = find_plain_matrix(lines);
  } else {
    matrix = find_lmk_matrix(lines, source.file);
  }
  if (!matrix) return std::nullopt;
  return build_map(*matrix, source.file);
}

}  // namespace screenproof
