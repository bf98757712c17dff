#include "analysis/io/text/table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"

namespace screenproof {
namespace {

// Excel may name the separator on a first line such as "sep=;".
std::optional<char> declared_separator(std::string_view text) {
  if (text.size() > 5 && lower_case(text.substr(0, 4)) == "sep=" && text[5] == '\n') return text[4];
  return std::nullopt;
}

std::size_t count_unquoted(std::string_view line, char separator) {
  std::size_t count = 0;
  bool quoted = false;
  for (const char c : line) {
    if (c == '"') quoted = !quoted;
    if (c == separator && !quoted) ++count;
  }
  return count;
}

// Lines, except that a quoted cell may hold a line end. A quotation mark within a cell, as in 27", opens nothing.
std::vector<std::string_view> records_of(std::string_view text) {
  std::vector<std::string_view> records;
  std::size_t start = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] == '"') quoted = !quoted && (i == 0 || contains("\n\t;|,\"", text.substr(i - 1, 1)));
    if (text[i] != '\n' || quoted) continue;
    records.push_back(text.substr(start, i - start));
    start = i + 1;
  }
  records.push_back(text.substr(start));
  return records;
}

// How many lines have the separator, and the most that have it equally often.
std::size_t evenness(const std::vector<std::string_view>& lines, char separator) {
  std::map<std::size_t, std::size_t> lines_by_count;
  std::size_t present = 0;
  std::size_t most = 0;
  for (const std::string_view line : lines) {
    if (const std::size_t count = count_unquoted(line, separator)) {
      ++present;
      most = std::max(most, ++lines_by_count[count]);
    }
  }
  return present + most;
}

class CellScanner {
 public:
  CellScanner(std::string_view text, char separator, const std::string& file)
      : text_(text), separator_(separator), file_(file) {}

  bool done() const { return at_ >= text_.size(); }

  TextTable::Row next_row(std::size_t max_cells) {
    TextTable::Row row{.line = line_};
    do {
      if (row.cells.size() >= max_cells) {
        throw InputError(file_, fmt::format("has more than the limit of {} cells", max_table_cells));
      }
      row.cells.push_back(next_cell());
    } while (!done() && text_[at_++] == separator_);
    ++line_;
    return row;
  }

 private:
  std::string next_cell() {
    while (!done() && text_[at_] == ' ') ++at_;
    std::string cell;
    if (!done() && text_[at_] == '"') cell = quoted_part();
    while (!done() && text_[at_] != separator_ && text_[at_] != '\n') cell += text_[at_++];
    return std::string(trim(cell));
  }

  std::string quoted_part() {
    const std::size_t first_line = line_;
    std::string cell;
    for (++at_; !done(); ++at_) {
      if (text_[at_] == '"' && (++at_ == text_.size() || text_[at_] != '"')) return cell;
      if (text_[at_] == '\n') ++line_;
      cell += text_[at_];
    }
    throw InputError(file_, fmt::format("line {}: a quotation mark is never closed", first_line));
  }

  std::string_view text_;
  char separator_;
  const std::string& file_;
  std::size_t at_ = 0;
  std::size_t line_ = 1;
};

// Where spaces divide the cells, "950 mW", "Y (fL)" and "< 0.1" are still one each.
void rejoin_units(std::vector<std::string>& cells) {
  const auto is_bracketed = [](const std::string& cell) { return cell.starts_with('(') || cell.starts_with('['); };
  const auto belongs_to = [&](const std::string& before, const std::string& cell) {
    if (before == "<" || before == ">") return true;
    if (is_bracketed(cell)) return !before.ends_with(')') && !before.ends_with(']');
    if (cell.empty() || (cell[0] >= '0' && cell[0] <= '9') || !unit_factor(cell, cell)) return false;
    const std::size_t after_mark = std::min(before.find_first_not_of("<>="), before.size());
    return parse_number(std::string_view(before).substr(after_mark)).has_value();
  };
  std::vector<std::string> joined;
  for (std::string& cell : cells) {
    if (!joined.empty() && belongs_to(joined.back(), cell)) {
      joined.back() += " " + cell;
    } else {
      joined.push_back(std::move(cell));
    }
  }
  cells = std::move(joined);
}

// "1,234" may be a thousand and more; "0,234" and "1,23" may not.
bool could_be_grouped(std::string_view number) {
  if (number.starts_with('-') || number.starts_with('+')) number.remove_prefix(1);
  const std::size_t mark = number.find_first_of(".,");
  return mark >= 1 && mark <= 3 && number.size() == mark + 4 && number[0] != '0' &&
         number.find_first_not_of("0123456789", mark + 1) == std::string_view::npos;
}

// The cell without the unit that may follow its number.
std::string digits_of(const std::string& cell) {
  const std::optional<NumberWithUnit> written = parse_number_with_unit(cell);
  if (!written) return cell;
  const std::string spaced = with_plain_spaces(cell);
  const std::string_view whole = trim(spaced);
  return std::string(trim(whole.substr(0, whole.size() - written->unit.size())));
}

DecimalMark detect_decimal_mark(const TextTable& table, char separator) {
  std::size_t points = 0;
  std::size_t commas = 0;
  for (const TextTable::Row& row : table.rows) {
    for (const std::string& written : row.cells) {
      if (written.find_first_of(".,") == std::string::npos) continue;
      const std::string cell = digits_of(written);
      const std::size_t mark = cell.find_last_of(".,");
      if (mark == std::string::npos || could_be_grouped(cell) || !parse_number(cell)) continue;
      if (cell[mark] == '.') {
        ++points;
      } else {
        ++commas;
      }
    }
  }
  if (commas > points) return DecimalMark::comma;
  if (points > commas || separator == ',') return DecimalMark::point;
  return DecimalMark::either;
}

}  // namespace

const std::string& TextTable::Row::cell(std::size_t column) const {
  static const std::string empty;
  if (column >= cells.size()) return empty;
  return cells[column];
}

double TextTable::number(const Row& row, std::size_t column) const {
  const std::string& cell = row.cell(column);
  // Only the rest of the table can tell whether 1,234 is about one or about a thousand.
  DecimalMark mark = DecimalMark::either;
  if (could_be_grouped(trim(with_plain_spaces(cell)))) mark = decimal_mark;
  if (const auto found = parse_number(cell, mark)) return *found;
  const char* cause = "is not a number";
  if (parse_number(cell)) {
    cause = "could have a decimal mark or a thousands separator. Save the file without thousands separators";
  }
  throw InputError(file, fmt::format("line {}, column {}: \"{}\" {}", row.line, column + 1, cell.substr(0, 40), cause));
}

double TextTable::number_in(const Row& row, std::size_t column, std::string_view unit) const {
  const std::string& cell = row.cell(column);
  const std::optional<NumberWithUnit> written = parse_number_with_unit(cell);
  if (!written || written->unit.empty()) return number(row, column);
  const std::optional<double> factor = unit_factor(written->unit, unit);
  if (!factor) {
    throw InputError(file, fmt::format("line {}, column {}: \"{}\" is in {}, and its column in {}", row.line,
                                       column + 1, cell.substr(0, 40), written->unit, unit));
  }
  Row bare = row;
  bare.cells[column] = digits_of(cell);
  return number(bare, column) * *factor;
}

char detect_separator(std::string_view text) {
  constexpr std::size_t sampled_bytes = 1 << 18;
  if (const std::optional<char> declared = declared_separator(text)) return *declared;
  const std::vector<std::string_view> lines = records_of(text.substr(0, sampled_bytes));
  char best = ' ';
  std::size_t best_score = 0;
  for (const char separator : {'\t', ';', '|', ','}) {
    const std::size_t score = evenness(lines, separator);
    // Decimal commas make commas look even too, so they must win clearly.
    const bool wins_clearly = score * 2 > best_score * 3;
    if (wins_clearly || (separator != ',' && score > best_score)) {
      best = separator;
      best_score = score;
    }
  }
  return best;
}

TextTable parse_table(std::string_view text, std::string file) {
  TextTable table{.file = std::move(file)};
  const char separator = detect_separator(text);
  CellScanner scanner(text, separator, table.file);
  if (declared_separator(text)) scanner.next_row(max_table_cells);
  for (std::size_t cells_left = max_table_cells; !scanner.done();) {
    TextTable::Row row = scanner.next_row(cells_left);
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    cells_left -= row.cells.size();
    if (separator == ' ') rejoin_units(row.cells);
    if (!row.cells.empty()) table.rows.push_back(std::move(row));
  }
  table.decimal_mark = detect_decimal_mark(table, separator);
  return table;
}

TextTable read_table(const Path& path) { return parse_table(read_text(path), text_of(path)); }

std::string csv_line(const std::vector<Value>& cells) {
  std::vector<std::string> fields;
  for (const Value& cell : cells) {
    std::string text;
    if (cell.is_number()) {
      text = fmt::format("{:.10g}", cell.number());
    } else {
      text = valid_utf8(display_text(cell));
    }
    if (cell.is_text() && !text.empty() && contains("=+-@\t\r", text.substr(0, 1))) text.insert(0, "'");
    if (text.find_first_of(",;\t\"\r\n") != std::string::npos) {
      std::string quoted = "\"";
      for (const char c : text) {
        if (c == '"') quoted += c;
        quoted += c;
      }
      text = quoted + "\"";
    }
    fields.push_back(std::move(text));
  }
  return join(fields, ",") + "\n";
}

}  // namespace screenproof
