#include "analysis/io/text/column_title.hpp"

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

}  // namespace screenproof
