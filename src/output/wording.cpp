#include "src/output/wording.hpp"

#include <algorithm>

#include "analysis/core/strings.hpp"

namespace screenproof {

std::string heading_of(const Result& result) { return result.title.empty() ? result.test : result.title; }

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

std::string reasons_text(const Result& result) {
  if (result.is_error) return result.message;
  std::vector<std::string> reasons;
  for (const Check& check : result.checks) {
    if (check.status >= Status::incomplete && name_of(check.status) == name_of(result.verdict())) {
      reasons.push_back(check.id + ": " + check.message);
    }
  }
  return join(reasons, "; ");
}

}  // namespace screenproof
