#pragma once

// A measured value with all that is known against it. It does not depend on the tier, so that one set of findings
// can be judged against every tier.

#include <functional>
#include <map>
#include <optional>
#include <string>

#include "analysis/core/result.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

struct Finding {
  std::optional<double> value;
  // Set if a black was too dark to resolve. `value` is then the worst that the truth can be, and this the best.
  std::optional<double> best_case;

  // Each is a message for the user, and empty if it does not apply.
  std::string problem;    // Neither a pass nor a fail can be trusted.
  std::string too_easy;   // The test was milder than the standard's, so only a fail stands.
  std::string too_hard;   // It was harsher, so only a pass stands.
  std::string missing;    // Measurements are lacking, so only a fail stands.
  std::string bad_input;  // The id of a check that this one needs, and which is invalid.
  std::string note;
};

// By check id.
using Findings = std::map<std::string, Finding, std::less<>>;

Check judge_finding(const Finding& finding, const TierLimit& limit);
// How far a check's value is on the good side of its limit, in the limit's unit.
double margin_of(double value, const Limit& limit);

}  // namespace screenproof
