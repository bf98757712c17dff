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
  constexpr std::array<std::string_view, 3> names{"measured", "reported", "declared"};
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
  const Status worst = std::max_element(checks.begin(), checks.end(), [](const Check& a, const Check& b) {
                         return a.status < b.status;
                       })->status;
  row.outcome = outcome_of(worst);
  row.value = checks[0].value;
  row.limit = checks[0].limit;
  row.unit = checks[0].unit;
  const bool is_clean = worst < Status::warn;
  std::vector<std::string> messages;
  for (const Check& check : checks) {
    const bool explains = (is_clean && &check == checks.data()) || (!is_clean && check.status == worst);
    if (explains && !check.message.empty()) messages.push_back(check.message);
  }
  row.finding = join(messages, "; ");
}

std::vector<Check> checks_of(const Result& result) {
  if (result.is_error) return {{.status = Status::invalid, .message = result.message}};
  return result.checks;
}

}  // namespace screenproof
