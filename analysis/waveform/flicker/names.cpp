// Reads the test and the position from a recording's name, however it spells them.

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {
namespace {

struct PositionSpelling {
  std::string words;
  std::string position;
};

std::vector<PositionSpelling> position_spellings() {
  std::vector<PositionSpelling> spellings{{"center", "center"}, {"centre", "center"}};
  for (const std::string side : {"left", "right"}) {
    for (const std::string height : {"upper", "top", "lower", "bottom"}) {
      std::string position = "lower-" + side;
      if (height == "upper" || height == "top") position = "upper-" + side;
      for (const std::string& words :
           {height + "-" + side, height + side, side + "-" + height, std::string{height[0], side[0]}}) {
        spellings.push_back({words, position});
      }
    }
  }

  for (std::size_t i = 0; i < flicker_outer_positions.size(); ++i) {
    spellings.push_back({fmt::format("corner-{}", i + 1), flicker_outer_positions[i]});
    spellings.push_back({fmt::format("corner{}", i + 1), flicker_outer_positions[i]});
  }
  return spellings;
}

bool remove_words(std::string& dashed, const std::string& words) {
  const std::size_t at = dashed.find("-" + words + "-");
  if (at != std::string::npos) dashed.erase(at, words.size() + 1);
  return at != std::string::npos;
}

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

bool is_whole_number(std::string_view word) {
  return !word.empty() && word.find_first_not_of("0123456789") == std::string_view::npos;
}

// "2026-03-24", and the time of day after it, hold numbers that are no rates.
void remove_dates(std::vector<std::string>& words) {
  constexpr std::ptrdiff_t most_fields = 6;
  const auto is_field = [](const std::string& word) { return word.size() == 2 && is_whole_number(word); };
  const auto year = std::find_if(words.begin(), words.end(), [](const std::string& word) {
    return word.size() == 4 && word.starts_with("20") && is_whole_number(word);
  });
  if (year == words.end()) return;
  const std::ptrdiff_t fields_after = std::find_if_not(year + 1, words.end(), is_field) - year;
  if (fields_after >= most_fields) {
    words.erase(year, year + most_fields);
  } else if (fields_after >= 3) {
    words.erase(year, year + 3);
  } else if (year - words.begin() >= 2 && is_field(year[-1]) && is_field(year[-2])) {
    words.erase(year - 2, year + 1);
  }
}

std::vector<std::string> words_of_test(std::string test) {
  std::replace(test.begin(), test.end(), ',', '.');
  std::replace_if(
      test.begin(), test.end(), [](char c) { return contains("+&@[]=", std::string_view(&c, 1)); }, '-');
  std::vector<std::string> words;
  for (std::string_view word : split(test, '-')) {
    if (word.starts_with("flicker")) word.remove_prefix(std::string_view("flicker").size());
    if (!word.empty()) words.emplace_back(word);
  }
  remove_dates(words);
  return words;
}

// "23.98", "24hz" and "60fps".
std::optional<VideoRate> video_rate_in(std::string_view word) {
  const std::size_t digits = std::min(word.find_first_not_of("0123456789."), word.size());
  if (!is_one_of(word.substr(digits), {"", "hz", "fps", "p"})) return std::nullopt;
  double hz = 0;
  if (std::from_chars(word.data(), word.data() + digits, hz).ptr != word.data() + digits) return std::nullopt;
  return video_rate_near(hz);
}

std::vector<std::string> static_patterns_in(const std::vector<std::string>& words) {
  std::vector<std::string> patterns;
  for (std::size_t i = 0; i < words.size(); ++i) {
    std::string next;
    if (i + 1 < words.size()) next = words[i + 1];
    const bool counts_takes =
        i > 0 && is_whole_number(words[i]) && is_one_of(words[i - 1], {"take", "run", "unit", "sample", "no"});
    if (counts_takes || (is_whole_number(words[i]) && is_one_of(next, {"inch", "nits", "s", "sec", "khz"}))) continue;
    // "59-94" and "59_94" stand for 59.94.
    if (const std::optional<VideoRate> rate = video_rate_in(words[i] + "." + next); rate && rate->fractional) {
      patterns.emplace_back(rate->name);
      ++i;
    } else if (const std::optional<VideoRate> whole_word = video_rate_in(words[i])) {
      patterns.emplace_back(whole_word->name);
    } else if (is_one_of(words[i], {"min", "minimum"})) {
      patterns.emplace_back("min");
    }
  }
  return patterns;
}

std::vector<std::string> varying_patterns_in(const std::vector<std::string>& words) {
  std::vector<std::string> patterns;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (words[i] == "zigzag" || (i > 0 && words[i - 1] == "zig" && words[i] == "zag")) patterns.emplace_back("zigzag");
    if (is_one_of(words[i], {"sine", "sinewave"})) patterns.emplace_back("sine");
    if (is_one_of(words[i], {"square", "squarewave"})) patterns.emplace_back("square");
    if (words[i] == "random") patterns.emplace_back("random");
  }
  return patterns;
}

}  // namespace

bool FlickerName::is_sweep() const {
  const std::vector<std::string> words = words_of_test(test);
  const std::vector<std::string> varying = varying_patterns_in(words);
  if (std::find(varying.begin(), varying.end(), "random") != varying.end()) return false;
  return !varying.empty() || std::find(words.begin(), words.end(), "sweep") != words.end();
}

std::vector<std::string> FlickerName::patterns() const {
  const std::vector<std::string> words = words_of_test(test);
  std::vector<std::string> named = varying_patterns_in(words);
  if (named.empty() && !is_sweep()) named = static_patterns_in(words);
  std::sort(named.begin(), named.end());
  named.erase(std::unique(named.begin(), named.end()), named.end());
  return named;
}

std::string FlickerName::mandate() const {
  const std::vector<std::string> named = patterns();
  if (named.size() != 1) return {};
  return named[0];
}

FlickerName flicker_name_of(const Path& path) {
  std::string dashed = "-" + lower_case(text_of(path.stem())) + "-";
  std::replace_if(
      dashed.begin(), dashed.end(), [](char c) { return c == '_' || c == ' ' || c == '(' || c == ')'; }, '-');
  FlickerName name;
  for (const PositionSpelling& spelling : position_spellings()) {
    if (!remove_words(dashed, spelling.words)) continue;
    name.position = spelling.position;
    break;
  }
  remove_words(dashed, "flicker");
  std::vector<std::string> words;
  for (const std::string_view word : split(dashed, '-')) {
    if (!word.empty()) words.emplace_back(word);
  }
  name.test = join(words, "-");
  return name;
}

}  // namespace screenproof
