#include "analysis/standards/pattern/name.hpp"

#include <charconv>

namespace screenproof {

std::optional<int> number_between(std::string_view name, std::string_view prefix, std::string_view suffix, int lowest,
                                  int highest) {
  if (!name.starts_with(prefix)) return std::nullopt;
  name.remove_prefix(prefix.size());
  if (!name.ends_with(suffix)) return std::nullopt;
  name.remove_suffix(suffix.size());
  int number = 0;
  const char* const last = name.data() + name.size();
  const auto [end, error] = std::from_chars(name.data(), last, number);
  if (error != std::errc() || end != last || name.starts_with('-')) return std::nullopt;
  if (number < lowest || number > highest) return std::nullopt;
  return number;
}

}  // namespace screenproof
