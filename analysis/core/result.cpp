#include "analysis/core/result.hpp"

#include <algorithm>
#include <array>

namespace screenproof {
namespace {

constexpr std::array<std::string_view, 7> status_names{"pass",       "measured", "warn", "skipped",
                                                       "incomplete", "invalid",  "fail"};
constexpr std::array<std::string_view, 6> verdict_names{"pass", "measured", "incomplete", "invalid", "error", "fail"};

Verdict verdict_of(const Check& check) {
  switch (check.status) {
    case Status::fail:
      return Verdict::fail;
    case Status::invalid:
      return Verdict::invalid;
    case Status::incomplete:
      return Verdict::incomplete;
    case Status::pass:
      return Verdict::pass;
    default:
      return Verdict::measured;
  }
}

}  // namespace

std::string_view name_of(Status status) { return status_names.at(static_cast<std::size_t>(status)); }
std::string_view name_of(Verdict verdict) { return verdict_names.at(static_cast<std::size_t>(verdict)); }

std::optional<Status> status_named(std::string_view name) {
  const auto* found = std::find(status_names.begin(), status_names.end(), name);
  if (found == status_names.end()) return std::nullopt;
  return static_cast<Status>(found - status_names.begin());
}

int exit_status(Verdict verdict) {
  switch (verdict) {
    case Verdict::fail:
      return 1;
    case Verdict::error:
      return 2;
    case Verdict::invalid:
    case Verdict::incomplete:
      return 3;
    default:
      return 0;
  }
}

Verdict Result::verdict() const {
  if (is_error) return Verdict::error;
  Verdict worst = Verdict::measured;
  bool any_passed = false;
  const auto include = [&](Verdict verdict) {
    worst = std::max(worst, verdict);
    any_passed = any_passed || verdict == Verdict::pass;
  };
  for (const Check& check : checks) include(verdict_of(check));
  if (parts_decide) {
    for (const Result& part : parts) include(part.verdict());
  }
  if (worst == Verdict::measured && any_passed) return Verdict::pass;
  return worst;
}

const Check* Result::find_check(std::string_view id) const {
  const auto found = std::find_if(checks.begin(), checks.end(), [&](const Check& check) { return check.id == id; });
  if (found == checks.end()) return nullptr;
  return &*found;
}

Result error_result(std::string test, std::string message) {
  return {.test = std::move(test), .message = std::move(message), .is_error = true};
}

}  // namespace screenproof
