#include "src/output/premises.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "src/output/result_tree.hpp"
#include "src/output/wording.hpp"

namespace screenproof {
namespace {

struct PremiseGroup {
  Premise first;
  const Result* first_test = nullptr;
  std::size_t others = 0;
};

}  // namespace

std::vector<Premise> premise_summary(const Result& result) {
  std::vector<PremiseGroup> groups;
  for (const Result* test : all_results(result)) {
    for (const Premise& premise : test->premises) {
      const auto group = std::find_if(groups.begin(), groups.end(), [&](const PremiseGroup& known) {
        const bool is_alike = known.first.id == premise.id && known.first.basis == premise.basis;
        return is_alike && known.first_test != test && known.first_test->test == test->test;
      });
      if (group == groups.end()) {
        groups.push_back({premise, test});
      } else {
        ++group->others;
      }
    }
  }
  std::vector<Premise> summary;
  for (const PremiseGroup& group : groups) {
    std::string& message = summary.emplace_back(group.first).message;
    if (group.first_test == &result) continue;
    std::string more;
    if (group.others > 0) more = "; likewise " + counted(group.others, "more test");
    message += fmt::format(" ({}{})", heading_of(*group.first_test), more);
  }
  std::stable_sort(summary.begin(), summary.end(),
                   [](const Premise& a, const Premise& b) { return a.basis > b.basis; });
  return summary;
}

}  // namespace screenproof
