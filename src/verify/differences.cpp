#include "src/verify/differences.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

bool agree_to_the_last_digit(double a, double b) {
  constexpr int finest = 9;
  for (int decimals = 2; decimals < finest; ++decimals) {
    const bool both_rounded = round_to(a, decimals) == a && round_to(b, decimals) == b;
    if (both_rounded) return std::abs(a - b) < 1.01 * std::pow(10, -decimals);
  }
  return std::abs(a - b) <= 1e-6 * std::max(std::abs(a), std::abs(b));
}

std::string described(const Value& value) {
  if (value.is_array()) return "a list of " + std::to_string(value.array().size());
  return value.is_null()     ? "absent"
         : value.is_object() ? "present"
         : value.is_text()   ? '"' + value.text() + '"'
                             : display_text(value);
}

class Comparison {
 public:
  void compare(const Value& saved, const Value& fresh, const std::string& where, std::string_view member) {
    if (saved.is_object() && fresh.is_object()) {
      compare_objects(saved, fresh, where);
    } else if (saved.is_array() && fresh.is_array() && saved.array().size() == fresh.array().size()) {
      for (std::size_t i = 0; i < saved.array().size(); ++i) {
        const Value& item = saved.array()[i];
        compare(item, fresh.array()[i], where + "." + (item["id"].is_text() ? item["id"].text() : std::to_string(i)),
                member);
      }
    } else if (saved.is_number() && fresh.is_number() ? !agree_to_the_last_digit(saved.number(), fresh.number())
                                                      : described(saved) != described(fresh)) {
      note(saved, fresh, where, member);
    }
  }

  Differences differences;

 private:
  void compare_objects(const Value& saved, const Value& fresh, const std::string& where) {
    const std::set<std::string_view> ignored{"path", "relative_path", "invocation", "version", "files", "flat"};
    // Members that only the fresh result has were added by a later version.
    for (const auto& [name, value] : saved.object()) {
      // A pair that is verified apart from its batch belongs to no display.
      if (ignored.contains(name) || (name == "display" && fresh[name].is_null())) continue;
      compare(value, fresh[name], where.empty() ? name : where + "." + name, name);
    }
  }

  void note(const Value& saved, const Value& fresh, const std::string& where, std::string_view member) {
    const std::set<std::string_view> wording{"message", "title", "display", "name"};
    const bool are_texts = saved.is_text() && fresh.is_text();
    const bool names_a_path = are_texts && (contains(saved.text(), "/") || contains(fresh.text(), "/"));
    const bool is_judgement = member == "verdict" || member == "status" || member == "unit" || member == "sha256";
    if (names_a_path && !is_judgement) return;
    (are_texts && wording.contains(member) ? differences.in_wording : differences.in_substance)
        .push_back(fmt::format("{} was {}, and is now {}", where, described(saved), described(fresh)));
  }
};

}  // namespace

Differences differences_between(const Value& saved, const Value& fresh) {
  Comparison comparison;
  comparison.compare(saved, fresh, "", "");
  return comparison.differences;
}

}  // namespace screenproof
