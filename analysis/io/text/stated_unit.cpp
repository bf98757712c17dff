#include "analysis/io/text/stated_unit.hpp"

#include <algorithm>
#include <vector>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"

namespace screenproof {
namespace {

bool is_word_among(std::string_view words, std::string_view word) {
  return contains(words, " " + lower_case(word) + " ");
}

bool is_unit_of_light(std::string_view word) {
  return unit_factor(word, "cd/m2") || unit_factor(word, "lx") || is_word_among(" % counts dn adu ", word);
}

}  // namespace

std::string light_unit_in_title(std::string_view line) {
  constexpr std::size_t longest_title_bytes = 400;
  std::string spaced = with_plain_spaces(line.substr(0, longest_title_bytes));
  std::ranges::replace_if(
      spaced, [](char c) { return contains("#:=,;|\t\"()[]", std::string_view(&c, 1)); }, ' ');
  std::vector<std::string_view> words = split(spaced, ' ');
  std::erase_if(words,
                [](std::string_view word) { return word.empty() || is_word_among(" in data measurement ", word); });
  // Anything more, as in "Luminance (cd/m2): 612", makes it a note on one value.
  if (words.size() < 2 || !is_unit_of_light(words.back())) return "";
  const auto announces_unit = [](std::string_view word) {
    return is_word_among(" unit units luminance illuminance lv y values ", word);
  };
  if (!std::all_of(words.begin(), words.end() - 1, announces_unit)) return "";
  return std::string(words.back());
}

std::optional<std::size_t> unit_column_for(const TextTable::Row& header, std::size_t value_column) {
  const auto is_unit_title = [](const std::string& cell) { return is_word_among(" unit units ", cell); };
  if (is_unit_title(header.cell(value_column + 1))) return value_column + 1;
  if (std::ranges::count_if(header.cells, is_unit_title) != 1) return std::nullopt;
  return static_cast<std::size_t>(std::ranges::find_if(header.cells, is_unit_title) - header.cells.begin());
}

std::string unit_of_row(const TextTable::Row& row, std::optional<std::size_t> unit_column, std::string otherwise) {
  if (!unit_column) return otherwise;
  const std::string& unit = row.cell(*unit_column);
  // Units under test may be lettered, so one letter is a unit only if it suits the column.
  if (unit_factor(unit, otherwise) || (unit.size() > 1 && is_unit_of_light(unit)) || unit == "%") return unit;
  return otherwise;
}

}  // namespace screenproof
