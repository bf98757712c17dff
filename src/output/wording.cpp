#include "src/output/wording.hpp"

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {

std::string heading_of(const Result& result) {
  const Value& display = result.fields["display"];
  return (display.is_text() ? display.text() + ": " : "") + (result.title.empty() ? result.test : result.title);
}

std::string verdict_headline(Verdict verdict) {
  std::string word(name_of(verdict));
  std::transform(word.begin(), word.end(), word.begin(), [](char c) { return static_cast<char>(c - 'a' + 'A'); });
  return verdict == Verdict::invalid ? word + " (retake)" : word;
}

std::string amount_text(const Check& check) {
  if (!check.value) return "";
  std::string text = display_text(*check.value);
  if (!check.unit.empty()) text += " " + check.unit;
  return check.limit ? text + " (limit " + display_text(*check.limit) + ")" : text;
}

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char c : valid_utf8(std::string(text))) {
    if (contains("&<>\"'", {&c, 1})) {
      safe += "&#" + std::to_string(c) + ";";
    } else {
      safe += static_cast<unsigned char>(c) < ' ' && c != '\n' && c != '\t' ? '?' : c;
    }
  }
  return safe;
}

}  // namespace screenproof
