#include "analysis/photometry/samples/resemblance.hpp"

#include <algorithm>
#include <numeric>
#include <vector>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::size_t most_typing_slips = 2;  // Two letters swapped count as two.
// cd/m2: over every limit for a black, and under the dimmest white.
constexpr double brightest_plausible_black = 2.5;

bool is_decimal_digit(char c) { return c >= '0' && c <= '9'; }

std::vector<std::string> words_in_name(std::string_view name) {
  std::string spaced(name);
  std::ranges::replace_if(
      spaced, [](char c) { return !is_decimal_digit(c) && (c < 'a' || c > 'z'); }, ' ');
  std::vector<std::string> words;
  for (const std::string_view word : split(spaced, ' ')) {
    if (!word.empty()) words.emplace_back(word);
  }
  return words;
}

std::string digits_in_name(std::string name) {
  std::erase_if(name, [](char c) { return !is_decimal_digit(c); });
  return name;
}

// Levenshtein's distance.
std::size_t slips_between(std::string_view typed, std::string_view meant) {
  std::vector<std::size_t> slips(meant.size() + 1);
  std::iota(slips.begin(), slips.end(), 0);
  for (const char letter : typed) {
    std::size_t diagonal = slips[0]++;
    for (std::size_t i = 1; i < slips.size(); ++i) {
      const std::size_t replaced = diagonal + static_cast<std::size_t>(letter != meant[i - 1]);
      diagonal = slips[i];
      slips[i] = std::min({replaced, slips[i] + 1, slips[i - 1] + 1});
    }
  }
  return slips.back();
}

bool is_misspelling(const std::string& typed, const std::string& meant) {
  return typed.size() <= meant.size() + most_typing_slips && digits_in_name(typed) == digits_in_name(meant) &&
         slips_between(typed, meant) <= most_typing_slips;
}

}  // namespace

std::optional<std::string> resembled_pattern(FolderPatterns set, std::string_view name) {
  if (set.displayhdr == nullptr || name.empty()) return std::nullopt;
  const std::vector<std::string> words = words_in_name(name);
  const std::string whole = join(words, "");
  const std::string unnumbered = join(words_in_name(without_repeat_number(name)), "");
  std::optional<std::string> best;
  for (const DisplayHdrPatterns::Listing& listing : set.displayhdr->patterns.catalogue) {
    const std::vector<std::string> meant = words_in_name(listing.name);
    const bool has_its_words =
        std::ranges::all_of(meant, [&](const std::string& word) { return std::ranges::count(words, word) > 0; });
    const std::string joined = join(meant, "");
    if (!has_its_words && !is_misspelling(whole, joined) && !is_misspelling(unnumbered, joined)) continue;
    if (listing.name.size() > best.value_or("").size() && known_pattern(set, listing.name)) best = listing.name;
  }
  return best;
}

std::optional<LayoutSpot> resembled_spot(FolderPatterns set, std::string_view pattern, std::string_view point,
                                         double luminance) {
  const std::vector<LayoutSpot> spots = layouts_accepted_for(set, pattern).at(0).spots;
  if (spots.empty()) return std::nullopt;
  if (spots.size() == 1) {
    const auto is_off_centre = [](const std::string& word) {
      return contains(" left right top bottom upper lower edge corner ", " " + word + " ");
    };
    if (std::ranges::any_of(words_in_name(point), is_off_centre)) return std::nullopt;
    return spots[0];
  }
  const bool is_another_cell =
      pattern.starts_with("checker") && !point.empty() && std::ranges::all_of(point, is_decimal_digit);
  const auto alike = std::ranges::find(spots, luminance > brightest_plausible_black, &LayoutSpot::lit);
  if (is_another_cell || alike == spots.end()) return std::nullopt;
  return *alike;
}

}  // namespace screenproof
