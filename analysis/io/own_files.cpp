#include "analysis/io/own_files.hpp"

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {

std::set<std::string> own_files_in(const Path& folder) {
  constexpr std::size_t max_list_bytes = 1 << 20;
  std::set<std::string> names;
  try {
    const std::string list = read_file(folder / own_files_list_name, max_list_bytes);
    for (const std::string_view line : split(list, '\n')) {
      const bool is_plain_name = line.find_first_of("/\\:") == std::string_view::npos && !line.starts_with('.');
      if (is_plain_name && !trim(line).empty()) names.emplace(trim(line));
    }
  } catch (const InputError&) {
    // Nothing there is ours.
  }
  return names;
}

}  // namespace screenproof
