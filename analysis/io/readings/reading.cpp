#include "analysis/io/readings/reading.hpp"

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

bool is_possible_colour(Chromaticity colour) {
  constexpr double slack = 0.02;  // Noise takes a saturated primary a little past the edge.
  return colour.x > -slack && colour.y > 0 && colour.x + colour.y < 1 + slack;
}

std::string canonical_name(std::string_view name) {
  std::string hyphenated = lower_case(trim(with_plain_spaces(name)));
  std::replace_if(
      hyphenated.begin(), hyphenated.end(), [](char c) { return c == ' ' || c == '_'; }, '-');
  std::vector<std::string> words;
  for (std::string_view word : split(hyphenated, '-')) {
    if (word == "centre") word = "center";
    if (word == "grey") word = "gray";
    if (!word.empty()) words.emplace_back(word);
  }
  return join(words, "-");
}

}  // namespace screenproof
