#include "analysis/photometry/displayhdr/finding.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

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

// The truth lies strictly on the good side of `worst`, so that may equal even a strict limit.
bool is_met_beyond(const Limit& limit, double worst) {
  return limit.is_met_by(worst) || limit.is_reached_exactly_by(worst);
}

std::string bounds_text(double worst, double best) {
  const double lowest = std::min(worst, best);
  const double highest = std::max(worst, best);
  if (std::isinf(lowest) && std::isinf(highest)) return "of any size";
  if (std::isinf(highest)) return "above " + display_text(lowest);
  if (lowest <= 0) return "below " + display_text(highest);
  return fmt::format("between {} and {}", display_text(lowest), display_text(highest));
}

FindingStatus judge_value(const Finding& finding, const Limit& limit) {
  const double value = *finding.value;
  const std::string demand = fmt::format("must be {} {}", wording_of(limit.rule), display_text(limit.value));
  if (!finding.best_case) {
    if (limit.is_met_by(value)) return {Status::pass, ""};
    return {Status::fail, demand};
  }
  // A verdict must hold at both ends.
  const double worst = finding.worst_case.value_or(value);
  const double best = *finding.best_case;
  std::string bounds = bounds_text(worst, best);
  std::string_view cause = "a reading is outside the meter's range";
  std::string_view remedy = "A reading is outside the meter's range: measure it again in another";
  if (!finding.worst_case) {
    bounds = "below " + display_text(value);
    if (limit.is_minimum()) bounds = "above " + display_text(value);
    cause = "the black is darker than the instrument resolves";
    remedy = "The instrument cannot resolve this black: use a more sensitive one, or shield it from the white parts";
  }
  if (is_met_beyond(limit, worst)) return {Status::pass, fmt::format("{}: {}", bounds, cause)};
  if (!limit.is_met_by(best) || limit.is_reached_exactly_by(best)) {
    return {Status::fail, fmt::format("is {}, and {}", bounds, demand)};
  }
  return {Status::invalid, fmt::format("is only known to be {}, and {}. {}", bounds, demand, remedy)};
}

const Doubt* doubt_against(const Finding& finding, const Limit& limit) {
  for (const Doubt& doubt : finding.doubts) {
    if (!limit.is_met_by(doubt.value) && !(doubt.is_bound && is_met_beyond(limit, doubt.value))) return &doubt;
  }
  return nullptr;
}

FindingStatus judge(const Finding& finding, const Limit& limit) {
  if (!finding.problem.empty()) return {Status::invalid, finding.problem};
  if (!finding.bad_input.empty()) return {Status::skipped, "needs " + finding.bad_input + ", which is invalid"};
  if (!finding.value && !finding.too_easy.empty()) return {Status::invalid, finding.too_easy};
  if (!finding.value) return {Status::incomplete, finding.missing};
  FindingStatus judgement = judge_value(finding, limit);
  if (judgement.status == Status::fail && !finding.too_hard.empty()) return {Status::invalid, finding.too_hard};
  if (judgement.status == Status::pass && !finding.too_easy.empty()) return {Status::invalid, finding.too_easy};
  if (const Doubt* doubt = doubt_against(finding, limit); doubt != nullptr && judgement.status == Status::pass) {
    return {Status::invalid, doubt->message};
  }
  if (judgement.status == Status::pass && !finding.missing.empty()) return {Status::incomplete, finding.missing};
  if (!finding.note.empty() && !judgement.message.empty()) judgement.message += "; ";
  judgement.message += finding.note;
  return judgement;
}

}  // namespace

void keep_first_message(std::string& kept, std::string message) {
  if (kept.empty()) kept = std::move(message);
}

void note_timing(Finding& finding, Basis basis) {
  if (basis == Basis::stated) return;
  if (finding.timing == Basis::stated || basis > finding.timing) finding.timing = basis;
}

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
