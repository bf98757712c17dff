#include "analysis/photometry/displayhdr/finding.hpp"

#include <fmt/core.h>

namespace screenproof {
namespace {

struct FindingStatus {
  Status status;
  std::string message;
};

std::string_view wording_of(Limit::Rule rule) {
  switch (rule) {
    case Limit::Rule::above:
      return "above";
    case Limit::Rule::at_least:
      return "at least";
    case Limit::Rule::below:
      return "below";
    default:
      return "at most";
  }
}

FindingStatus judge_value(const Finding& finding, const Limit& limit) {
  const double value = *finding.value;
  const std::string demand = fmt::format("must be {} {}", wording_of(limit.rule), display_text(limit.value));
  if (!finding.best_case) {
    if (limit.is_met_by(value)) return {Status::pass, ""};
    return {Status::fail, demand};
  }
  // The truth lies between `value` and the best case, so a verdict must hold at both.
  std::string bound = "below " + display_text(value);
  if (limit.is_minimum()) bound = "above " + display_text(value);
  if (limit.is_met_by(value) && !limit.is_reached_exactly_by(value)) {
    return {Status::pass, bound + ": the black is darker than the instrument resolves"};
  }
  if (!limit.is_met_by(*finding.best_case)) return {Status::fail, demand};
  return {Status::invalid, fmt::format("is only known to be {}, and {}. The instrument cannot resolve this black: "
                                       "use a more sensitive one, or shield it from the white parts",
                                       bound, demand)};
}

FindingStatus judge(const Finding& finding, const Limit& limit) {
  if (!finding.problem.empty()) return {Status::invalid, finding.problem};
  if (!finding.bad_input.empty()) return {Status::skipped, "needs " + finding.bad_input + ", which is invalid"};
  if (!finding.value && !finding.too_easy.empty()) return {Status::invalid, finding.too_easy};
  if (!finding.value) return {Status::incomplete, finding.missing};
  FindingStatus judgement = judge_value(finding, limit);
  if (judgement.status == Status::fail && !finding.too_hard.empty()) return {Status::invalid, finding.too_hard};
  if (judgement.status == Status::pass && !finding.too_easy.empty()) return {Status::invalid, finding.too_easy};
  if (judgement.status == Status::pass && !finding.missing.empty()) return {Status::incomplete, finding.missing};
  if (!finding.note.empty() && !judgement.message.empty()) judgement.message += "; ";
  judgement.message += finding.note;
  return judgement;
}

}  // namespace

Check judge_finding(const Finding& finding, const TierLimit& limit) {
  FindingStatus judgement = judge(finding, limit.limit);
  return {limit.check,
          judgement.status,
          finding.value,
          limit.limit.value,
          limit.unit,
          limit.clause,
          std::move(judgement.message)};
}

double margin_of(double value, const Limit& limit) {
  if (limit.is_minimum()) return value - limit.value;
  return limit.value - value;
}

}  // namespace screenproof
