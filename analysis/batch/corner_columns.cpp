#include "analysis/batch/corner_columns.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "analysis/batch/notation.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::size_t corner_numbers = 8;

// The order in which a heading's number comes, for such as "x1", "corner 2 y", "TL x" or "bottom left".
std::optional<std::size_t> rank_of_heading(const std::string& heading) {
  constexpr std::array<std::string_view, 13> places{"0", "1",  "tl",          "topleft", "2",  "tr",        "topright",
                                                    "3", "br", "bottomright", "4",       "bl", "bottomleft"};
  std::string name = lower_case(heading.substr(0, heading.find('(')));
  const std::size_t word = name.find("corner");
  if (word != std::string::npos) name.erase(word, std::string_view("corner").size());
  std::erase_if(name, [](char c) { return contains(" _-.", {&c, 1}); });
  const std::size_t axis = name.find_first_of("xy");
  const bool is_y = axis != std::string::npos && name[axis] == 'y';
  if (axis != std::string::npos) name.erase(axis, 1);
  const auto* place = std::find(places.begin(), places.end(), name);
  // A bare 1 or 2 heads a photo.
  const bool is_bare_number = name.size() == 1 && axis == std::string::npos && word == std::string::npos;
  if (place == places.end() || is_bare_number) return std::nullopt;
  const std::size_t x_rank = 2 * (place - places.begin());
  if (is_y) return x_rank + 1;
  return x_rank;
}

bool names_corners(const std::string& heading) {
  return contains(lower_case(heading), "corner") || rank_of_heading(heading);
}

// Takes these cells out of the row, and returns them as one.
std::string take_cells(TextTable::Row& row, const std::vector<std::size_t>& columns) {
  std::string text;
  for (const std::size_t column : columns) text += row.cell(column) + " ";
  for (const std::size_t column : std::set<std::size_t, std::greater<>>(columns.begin(), columns.end())) {
    if (column < row.cells.size()) row.cells.erase(row.cells.begin() + static_cast<std::ptrdiff_t>(column));
  }
  return std::string(trim(text));
}

std::string take_unheaded(TextTable::Row& row) {
  for (std::size_t i = 0; i < row.cells.size(); ++i) {
    if (parse_corners(row.cells[i])) return take_cells(row, {i});
  }
  if (row.cells.size() <= corner_numbers) return "";
  std::vector<std::size_t> last;
  for (std::size_t i = row.cells.size() - corner_numbers; i < row.cells.size(); ++i) last.push_back(i);
  TextTable::Row trial = row;
  if (!parse_corners(take_cells(trial, last))) return "";
  return take_cells(row, last);
}

bool holds_only_numbers(const std::string& cell) {
  return !cell.empty() && cell.find_first_not_of("0123456789+-.,;:|/x()[]{} ") == std::string::npos;
}

}  // namespace

CornerColumns::CornerColumns(TextTable::Row& header) {
  std::map<std::size_t, std::size_t> by_rank;
  for (std::size_t i = 0; i < header.cells.size(); ++i) {
    if (const std::optional<std::size_t> rank = rank_of_heading(header.cells[i])) by_rank[*rank] = i;
  }
  each_is_named_ = by_rank.size() == corner_numbers || by_rank.size() == corner_numbers / 2;
  if (each_is_named_) {
    for (const auto& [rank, column] : by_rank) columns_.push_back(column);
  }
  // A heading that is merged over several columns leaves the others blank.
  for (std::size_t i = 0; !each_is_named_ && i < header.cells.size(); ++i) {
    const bool continues = !columns_.empty() && columns_.back() + 1 == i;
    const bool names_them = names_corners(header.cells[i]);
    const bool starts = names_them && columns_.empty();
    if (starts || (continues && (names_them || header.cells[i].empty()))) columns_.push_back(i);
  }
  are_last_ = !columns_.empty() && columns_.back() + 1 == header.cells.size();
  take_cells(header, columns_);
}

std::string CornerColumns::take_from(TextTable::Row& row) const {
  if (columns_.empty()) return take_unheaded(row);
  if (each_is_named_) return take_cells(row, columns_);
  return take_adjacent(row);
}

std::string CornerColumns::take_adjacent(TextTable::Row& row) const {
  std::string text = take_cells(row, columns_);
  // Numbers beyond the eighth count too, unless they may be the next column's.
  while (holds_only_numbers(text) && text != "-" && holds_only_numbers(row.cell(columns_[0])) &&
         (are_last_ || !parse_corners(text))) {
    text += " " + take_cells(row, {columns_[0]});
  }
  return text;
}

}  // namespace screenproof
