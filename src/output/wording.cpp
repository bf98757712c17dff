#include "src/output/wording.hpp"

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

std::string heading_of(const Result& result) {
  const Value& display = result.fields["display"];
  std::string heading = result.title;
  if (heading.empty()) heading = result.test;
  if (!display.is_text()) return heading;
  return display.text() + ": " + heading;
}

std::string verdict_headline(Verdict verdict) {
  std::string word(name_of(verdict));
  std::transform(word.begin(), word.end(), word.begin(), [](char c) { return static_cast<char>(c - 'a' + 'A'); });
  if (verdict == Verdict::invalid) word += " (retake)";
  return word;
}

std::string verdict_headline(const Result& result) {
  if (result.test == "check" && result.verdict() == Verdict::invalid) return "NOT READY";
  return verdict_headline(result.verdict());
}

std::string amount_text(const Check& check) {
  if (!check.value) return "";
  std::string text = display_text(*check.value);
  if (!check.unit.empty()) text += " " + check.unit;
  if (check.limit) text += " (limit " + display_text(*check.limit) + ")";
  return text;
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : valid_utf8(std::string(text))) {
    if (contains("&<>\"'", {&c, 1})) {
      safe += "&#" + std::to_string(c) + ";";
    } else if (static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t') {
      safe += '?';
    } else {
      safe += c;
    }
  }
  return safe;
}

}  // namespace screenproof
