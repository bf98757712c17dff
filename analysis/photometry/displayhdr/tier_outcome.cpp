#include "analysis/photometry/displayhdr/tier_outcome.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

bool stands_in_the_way(const Check& check, const DisplayHdrTier& tier) {
  return check.status == Status::fail || (check.status != Status::pass && tier.find_limit(check.id) != nullptr);
}

Check judge_black_repeats(const HdrMeasurements& measured, const DisplayHdrRevision& revision) {
  const std::size_t needed = revision.method.true_black_readings;
  const std::size_t fewest = std::min(measured.corner_black_readings, measured.checker_black_readings);
  return {.id = "black-repeats",
          .status = fewest >= needed ? Status::pass : Status::incomplete,
          .value = fewest,
          .limit = needed,
          .unit = "readings",
          .clause = revision.clause("clause 10.1"),
          .message = fmt::format("each black is the mean of {} readings: the corner box has {}, the checkerboard {}",
                                 needed, measured.corner_black_readings, measured.checker_black_readings)};
}

}  // namespace

bool TierOutcome::is_met() const {
  return std::none_of(checks.begin(), checks.end(),
                      [&](const Check& check) { return stands_in_the_way(check, *tier); });
}

std::string TierOutcome::obstacles() const {
  std::vector<std::string> groups;
  for (const auto& [status, wording] :
       {std::pair{Status::fail, "fails"}, std::pair{Status::invalid, "needs a retake of"},
        std::pair{Status::incomplete, "lacks"}}) {
    std::vector<std::string> ids;
    for (const Check& check : checks) {
      if (check.status == status && stands_in_the_way(check, *tier)) ids.push_back(check.id);
    }
    if (!ids.empty()) groups.push_back(fmt::format("{} {}", wording, join(ids, ", ")));
  }
  return join(groups, "; ");
}

std::size_t TierOutcome::count(Status status) const {
  return std::count_if(checks.begin(), checks.end(), [&](const Check& check) { return check.status == status; });
}

TierOutcome judge_tier(const HdrMeasurements& measured, const HdrEvidence& evidence, const DisplayHdrRevision& revision,
                       const DisplayHdrTier& tier) {
  TierOutcome outcome{&tier, {}};
  for (const TierLimit& limit : tier.limits) {
    outcome.checks.push_back(judge_finding(measured.finding_for(tier, limit.check), limit));
  }
  if (tier.true_black) outcome.checks.push_back(judge_black_repeats(measured, revision));
  for (Check& check : evidence.judge(revision, tier)) outcome.checks.push_back(std::move(check));
  return outcome;
}

}  // namespace screenproof
