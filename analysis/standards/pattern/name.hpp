#pragma once

#include <optional>
#include <string_view>

namespace screenproof {

// The whole number that stands between `prefix` and `suffix` in a pattern's name, if it is within the range.
std::optional<int> number_between(std::string_view name, std::string_view prefix, std::string_view suffix, int lowest,
                                  int highest);

}  // namespace screenproof
