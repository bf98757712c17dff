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
  if (value.is_null()) return "absent";
  if (value.is_object()) return "present";
  if (value.is_text()) return '"' + value.text() + '"';
  return display_text(value);
}

bool agree(const Value& saved, const Value& fresh) {
  if (saved.is_number() && fresh.is_number()) return agree_to_the_last_digit(saved.number(), fresh.number());
  return described(saved) == described(fresh);
}

std::string label_of(const Value& item, std::size_t index) {
  if (item["id"].is_text()) return item["id"].text();
  return std::to_string(index);
}

// What differences call a member of the object at `where`.
std::string place_of(const std::string& where, const std::string& name) {
  if (where.empty()) return name;
  return where + "." + name;
}

// A list whose items each have an id of their own, as checks do.
bool is_keyed(const Value& list) {
  std::set<std::string> ids;
  return std::ranges::all_of(
      list.array(), [&](const Value& item) { return item["id"].is_text() && ids.insert(item["id"].text()).second; });
}

const Value& item_with_id(const Value& list, const std::string& id) {
  static const Value absent;
  for (const Value& item : list.array()) {
    if (item["id"].text() == id) return item;
  }
  return absent;
}

// A later version may also read a file that an earlier one passed over, such as a flat.
bool holds_files(const Value& inputs, const Value& wanted) {
  return std::ranges::all_of(wanted.array(), [&](const Value& file) {
    return std::ranges::any_of(inputs.array(),
                               [&](const Value& input) { return agree(input["sha256"], file["sha256"]); });
  });
}

// What a verdict is, and what it is about. No better method can change these and leave the verdict standing.
bool is_decisive(std::string_view member) {
  const std::set<std::string_view> decisive{"verdict",  "test",   "rate",      "min_rate",     "random",    "tier",
                                            "revision", "claim",  "supported", "highest_tier", "tiers_met", "outcome",
                                            "results",  "inputs", "sha256",    "simulated"};
  return decisive.contains(member);
}

class Comparison {
 public:
  explicit Comparison(SavedBy saved_by) : saved_by_(saved_by) {}

  void compare(const Value& saved, const Value& fresh, const std::string& where, std::string_view member) {
    if (saved.is_object() && fresh.is_object()) {
      compare_objects(saved, fresh, where);
    } else if (saved.is_array() && fresh.is_array()) {
      compare_lists(saved, fresh, where, member);
    } else if (!agree(saved, fresh)) {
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
      compare(value, fresh[name], place_of(where, name), name);
    }
    if (saved["results"].is_null() && !fresh["results"].is_null()) {
      note(saved["results"], fresh["results"], place_of(where, "results"), "results");
    }
  }

  void compare_lists(const Value& saved, const Value& fresh, const std::string& where, std::string_view member) {
    const Value::Array& items = saved.array();
    if (saved_by_ == SavedBy::earlier_version && member == "inputs" && holds_files(fresh, saved)) return;
    // A later version may have added checks, anywhere in the list.
    if (saved_by_ == SavedBy::earlier_version && !items.empty() && is_keyed(saved) && is_keyed(fresh)) {
      for (const Value& item : items) {
        const std::string& id = item["id"].text();
        compare(item, item_with_id(fresh, id), place_of(where, id), member);
      }
    } else if (items.size() == fresh.array().size()) {
      for (std::size_t i = 0; i < items.size(); ++i)
        compare(items[i], fresh.array()[i], place_of(where, label_of(items[i], i)), member);
    } else {
      note(saved, fresh, where, member);
    }
  }

  void note(const Value& saved, const Value& fresh, const std::string& where, std::string_view member) {
    const std::set<std::string_view> wording{"message", "title", "display", "name"};
    const bool are_texts = saved.is_text() && fresh.is_text();
    const bool names_a_path = are_texts && (contains(saved.text(), "/") || contains(fresh.text(), "/"));
    if (names_a_path && !is_decisive(member) && member != "status" && member != "unit") return;
    const std::string sentence = fmt::format("{} was {}, and is now {}", where, described(saved), described(fresh));
    const bool is_reworded =
        saved_by_ == SavedBy::earlier_version && (member == "clause" || member == "finding" || member == "remedy");
    if (are_texts && (wording.contains(member) || is_reworded)) {
      differences.in_wording.push_back(sentence);
      return;
    }
    // Only the first few are shown, and a check's status matters more than its figures.
    std::vector<std::string>& in_substance = differences.in_substance;
    if (member == "status") {
      in_substance.insert(in_substance.begin(), sentence);
    } else {
      in_substance.push_back(sentence);
    }
    if (is_decisive(member)) differences.in_verdicts.push_back(sentence);
  }

  SavedBy saved_by_;
};

}  // namespace

Differences differences_between(const Value& saved, const Value& fresh, SavedBy saved_by) {
  Comparison comparison(saved_by);
  comparison.compare(saved, fresh, "", "");
  return comparison.differences;
}

}  // namespace screenproof
