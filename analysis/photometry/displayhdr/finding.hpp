#pragma once

// A measured value with all that is known against it. It does not depend on the tier, so that one set of findings
// can be judged against every tier.

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {

// What the value would be on another choice among its readings. A pass must hold for it too.
struct Doubt {
  double value = 0;
  bool is_bound = false;  // The truth is better than `value`.
  std::string message;
};

struct Finding {
  std::optional<double> value;
  // Set if a reading was outside the meter's range. The truth then lies between this and `worst_case`, or else `value`.
  std::optional<double> best_case;

  // Each is a message for the user, and empty if it does not apply.
  std::string problem;    // Neither a pass nor a fail can be trusted.
  std::string too_easy;   // The test was milder than the standard's, so only a fail stands.
  std::string too_hard;   // It was harsher, so only a pass stands.
  std::string missing;    // Measurements are lacking, so only a fail stands.
  std::string bad_input;  // The id of a check that this one needs, and which is invalid.
  std::string note;

  std::optional<double> worst_case;
  std::vector<Doubt> doubts;
  // Whether its readings were taken when the standard says. `unknown` without times, `stated` if there is no such rule.
  Basis timing = Basis::stated;
};

// Keeps the first of several messages for one member.
void keep_first_message(std::string& kept, std::string message);
// Keeps the weakest basis that any of its readings has.
void note_timing(Finding& finding, Basis basis);

// By check id.
using Findings = std::map<std::string, Finding, std::less<>>;

Check judge_finding(const Finding& finding, const TierLimit& limit);
// How far a check's value is on the good side of its limit, in the limit's unit.
double margin_of(double value, const Limit& limit);

}  // namespace screenproof
