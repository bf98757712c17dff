#pragma once

#include <string>
#include <vector>

#include "analysis/core/value.hpp"

namespace screenproof {

// Each is a sentence, such as "checks.cadence.value was 0.2, and is now 3.1".
struct Differences {
  std::vector<std::string> in_substance;
  std::vector<std::string> in_verdicts;  // Those of substance that change a verdict, or what it is about.
  std::vector<std::string> in_wording;   // Messages and names, which change with a folder's name or the version.
};

// A later version's result is held to the same standard as this version's: no method of ours can explain a change.
enum class SavedBy { this_or_later_version, earlier_version };

// Between two results as JSON. Paths do not count, nor does a last digit, which can differ between processors.
Differences differences_between(const Value& saved, const Value& fresh,
                                SavedBy saved_by = SavedBy::this_or_later_version);

}  // namespace screenproof
