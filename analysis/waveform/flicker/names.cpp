// Reads the test and the position from a recording's name, however it spells them.

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/core/strings.hpp"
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

}  // namespace

bool FlickerName::is_sweep() const {
  const std::array words{"zigzag", "sine", "square", "sweep"};
  return !contains(test, "random") && std::any_of(words.begin(), words.end(), [&](const std::string& word) {
    return contains("-" + test, "-" + word);
  });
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
