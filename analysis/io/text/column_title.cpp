#include "analysis/io/text/column_title.hpp"

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

ColumnTitle parse_column_title(std::string_view cell) {
  const std::string spaced = with_plain_spaces(cell);
  cell = trim(spaced);
  if (cell.starts_with('#')) cell = trim(cell.substr(1));
  std::size_t name_end = cell.find_first_of("([");
  if (name_end == std::string_view::npos) name_end = cell.find_first_of("_ /");
  const std::string_view name = trim(cell.substr(0, name_end));
  std::string_view unit;
  if (name_end != std::string_view::npos) unit = cell.substr(name_end + 1);
  return {std::string(name), lower_case(name), std::string(trim(unit.substr(0, unit.find_first_of(")]"))))};
}

bool title_has_word(std::string_view cell, std::string_view words) {
  std::string spaced = lower_case(cell);
  std::ranges::replace_if(
      spaced, [](char c) { return c < 'a' || c > 'z'; }, ' ');
  return std::ranges::any_of(split(spaced, ' '), [&](std::string_view word) {
    return !word.empty() && contains(words, " " + std::string(word) + " ");
  });
}

}  // namespace screenproof
