#include "analysis/assess/rows.hpp"

#include <algorithm>
#include <array>

#include "analysis/core/strings.hpp"

namespace screenproof {

std::string_view name_of(MandateOutcome outcome) {
  constexpr std::array<std::string_view, 4> names{"met", "missing", "retake", "failed"};
  return names.at(static_cast<std::size_t>(outcome));
}

std::string_view name_of(MandateRow::Basis basis) {
  constexpr std::array<std::string_view, 4> names{"measured", "reported", "declared", "stated"};
  return names.at(static_cast<std::size_t>(basis));
}

MandateOutcome outcome_of(Status status) {
  switch (status) {
    case Status::fail:
      return MandateOutcome::failed;
    case Status::invalid:
      return MandateOutcome::retake;
    case Status::incomplete:
    case Status::skipped:
    case Status::measured:  // A value that could not be judged.
      return MandateOutcome::missing;
    default:
      return MandateOutcome::met;
  }
}

Status status_of(MandateOutcome outcome) {
  constexpr std::array statuses{Status::pass, Status::incomplete, Status::invalid, Status::fail};
  return statuses.at(static_cast<std::size_t>(outcome));
}

MandateOutcome LogoOutcome::outcome() const {
  MandateOutcome worst = MandateOutcome::met;
  for (const MandateRow& row : rows) worst = std::max(worst, row.outcome);
  return worst;
}

void decide_by(MandateRow& row, const std::vector<Check>& checks) {
  if (checks.empty()) return;
  const auto gravity = [](const Check& check) { return std::pair(outcome_of(check.status), check.status); };
  const Status worst = std::ranges::max(checks, {}, gravity).status;
  row.outcome = outcome_of(worst);
  row.value = checks[0].value;
  row.limit = checks[0].limit;
  row.unit = checks[0].unit;
  const bool is_clean = worst == Status::pass;
  std::vector<std::string> messages;
  for (const Check& check : checks) {
    const bool explains = (is_clean && &check == checks.data()) || (!is_clean && check.status == worst);
    if (explains && !check.message.empty()) messages.push_back(check.message);
  }
  row.finding = join(messages, "; ");
}

std::vector<Check> checks_of(const Result& result) {
  if (result.is_error) return {{.status = Status::invalid, .message = result.message}};
  std::vector<Check> checks = result.checks;
  if (result.verdict() != Verdict::pass) return checks;
  for (const Premise& premise : result.premises) {
    if (premise.basis < Basis::unknown) continue;
    auto check = std::ranges::find(checks, premise.id, &Check::id);
    if (check == checks.end()) check = checks.insert(check, {.id = premise.id, .message = premise.message});
    check->status = Status::incomplete;
    if (premise.basis == Basis::contradicted) check->status = Status::invalid;
  }
  return checks;
}

void count_also(MandateRows& rows, const MandateRows& others, const InputFile& candidate) {
  for (const MandateRow& other : others) {
    const auto row = std::ranges::find(rows, other.id, &MandateRow::id);
    if (row == rows.end() || other.outcome <= std::max(row->outcome, MandateOutcome::missing)) continue;
    *row = other;
    row->finding += ", by " + candidate.path;
  }
}

}  // namespace screenproof
