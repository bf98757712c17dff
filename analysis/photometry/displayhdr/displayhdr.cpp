#include "analysis/photometry/displayhdr/displayhdr.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/displayhdr/figures.hpp"
#include "analysis/photometry/samples/folder_record.hpp"

namespace screenproof {
namespace {

const TierOutcome& outcome_for(const std::vector<TierOutcome>& outcomes, const DisplayHdrTier* tier) {
  return *std::find_if(outcomes.begin(), outcomes.end(), [&](const TierOutcome& o) { return o.tier == tier; });
}

const TierOutcome& lowest_of_family(const std::vector<TierOutcome>& outcomes, bool true_black) {
  return *std::find_if(outcomes.begin(), outcomes.end(),
                       [&](const TierOutcome& outcome) { return outcome.tier->true_black == true_black; });
}

// The lowest tier of the family that the folder's checkerboards belong to; with both kinds or none, of the one
// that fails less.
const DisplayHdrTier* entry_tier(const std::vector<TierOutcome>& outcomes, const DisplayHdrMeasurement& measured) {
  const TierOutcome& plain = lowest_of_family(outcomes, false);
  const TierOutcome& true_black = lowest_of_family(outcomes, true);
  const auto was_measured = [&](const std::string& id) {
    const Finding& finding = measured.light.findings.at(id);
    return finding.value || !finding.problem.empty();
  };
  const bool has_dimming = std::ranges::any_of(measured.revision->method.dimming_white_luminances, [&](int white) {
    return was_measured(fmt::format("dimming-{}", white));
  });
  bool is_true_black = was_measured("checker-black");
  if (has_dimming == is_true_black) is_true_black = true_black.count(Status::fail) < plain.count(Status::fail);
  if (is_true_black) return true_black.tier;
  return plain.tier;
}

const DisplayHdrTier* tier_above(const DisplayHdrRevision& revision, const DisplayHdrTier& met) {
  for (const DisplayHdrTier& tier : revision.tiers) {
    if (tier.true_black == met.true_black && tier.luminance > met.luminance) return &tier;
  }
  return nullptr;
}

std::vector<std::string> checks_timed(const HdrMeasurements& light, const DisplayHdrTier& tier, Basis basis) {
  std::vector<std::string> ids;
  for (const TierLimit& limit : tier.limits) {
    if (light.finding_for(tier, limit.check).timing == basis) ids.push_back(limit.check);
  }
  return ids;
}

std::string few_named(const std::vector<std::string>& ids) {
  constexpr std::size_t most_named = 5;
  if (ids.size() > most_named) return counted(ids.size(), "check");
  return join(ids, ", ");
}

void judge_timing(const DisplayHdrMeasurement& measured, DisplayHdrOutcome& outcome) {
  const HdrMeasurements& light = measured.light;
  const std::string clause = measured.revision->clause("clauses 5.1, 5.2 and 9.2");
  outcome.untimed_checks = checks_timed(light, *outcome.tier, Basis::unknown);
  Premise premise{"timing", Basis::measured, "The times show that the readings kept the standard's schedule."};
  if (!outcome.untimed_checks.empty()) {
    const std::string which = few_named(outcome.untimed_checks);
    std::string message = fmt::format("the timing of {} is unchecked: readings have no time_s", which);
    if (measured.folder.running_clock) {
      message =
          "time_s runs on from test to test, so how soon each was read is unchecked. Count it from when each pattern "
          "appears";
    }
    outcome.checks.push_back({.id = "timing", .status = Status::warn, .clause = clause, .message = message});
    premise = {"timing", Basis::unknown, fmt::format("Nothing shows that the readings of {} were on time.", which)};
  }
  const std::vector<std::string> mistimed = checks_timed(light, *outcome.tier, Basis::contradicted);
  if (!mistimed.empty()) {
    premise = {"timing", Basis::contradicted,
               fmt::format("The times of {} break the standard's schedule.", few_named(mistimed))};
  }
  if (premise.basis != Basis::measured || !checks_timed(light, *outcome.tier, Basis::measured).empty()) {
    outcome.premises.push_back(std::move(premise));
  }
  if (light.late.empty()) return;
  outcome.checks.push_back(left_out_warning("late-readings", light.late));
  outcome.checks.back().clause = clause;
}

Premise places_premise(const Samples& samples) {
  if (std::ranges::all_of(samples, [](const Sample& sample) { return sample.sheet.empty(); })) {
    return {"places", Basis::measured, "Each image is compared with its pattern, and read at the standard's places."};
  }
  std::string claim = "Each spot reading is of the pattern and the place that its row or file names.";
  const auto names_no_cell = [](const Sample& sample) {
    return sample.pattern.starts_with("checker") && !contains(sample.pattern, "4x3") && sample.place.empty();
  };
  if (std::ranges::any_of(samples, names_no_cell))
    claim += " A checkerboard's rows that say only black, or only white, are of both its centre checks.";
  return {"places", Basis::stated, std::move(claim)};
}

std::string tiers_summary(const DisplayHdrOutcome& outcome) {
  std::string met = "no tier";
  if (outcome.highest_tier != nullptr) met = outcome.highest_tier->title();
  std::string summary = fmt::format("The light measurements meet {}.", met);
  if (outcome.next_tier != nullptr) {
    summary += fmt::format(" For {}, the display {}.", outcome.next_tier->title(),
                           outcome_for(outcome.tiers, outcome.next_tier).obstacles());
  }
  return summary;
}

Value tier_name_or_null(const DisplayHdrTier* tier) {
  if (tier == nullptr) return {};
  return tier->name();
}

Value tier_fields(const DisplayHdrRevision& revision, const DisplayHdrOutcome& outcome) {
  Value::Array met;
  for (const TierOutcome& each : outcome.tiers) {
    if (each.is_met()) met.emplace_back(each.tier->name());
  }
  return Value::Object{{"revision", revision.citation},
                       {"tier", outcome.tier->name()},
                       {"highest_tier", tier_name_or_null(outcome.highest_tier)},
                       {"tiers_met", std::move(met)},
                       {"next_tier", tier_name_or_null(outcome.next_tier)},
                       {"untimed_checks", Value::list(outcome.untimed_checks)}};
}

}  // namespace

DisplayHdrMeasurement measure_displayhdr_folder(const Path& folder, const DisplayHdrOptions& options) {
  const DisplayHdrRevision& revision = displayhdr_revision(options.revision);
  // A misspelt tier is refused before the images are read, which can take minutes.
  if (options.tier) revision.tier(*options.tier);
  HdrEvidence evidence(folder, options.evidence, revision);
  InstrumentOptions instrument = options.instrument;
  if (!instrument.display_resolution && evidence.edid() && evidence.edid()->native_resolution) {
    instrument.display_resolution = evidence.edid()->native_resolution->value;
  }
  FolderMeasurements found = measure_folder_beside(folder, FolderPatterns(revision), instrument,
                                                   evidence.record(revision.tiers.front()).inputs);
  require_measurements(folder, found, "white-patch-01.tif");
  HdrMeasurements light = measure_displayhdr(found.samples, revision, evidence.diagonal_inches());
  add_doubts_of(found.doubtful, found.samples, revision, evidence.diagonal_inches(), light);
  evidence.set_measured(light.mean_white_patch, measured_primaries(found.samples, "patch"));
  return {&revision, std::move(evidence), std::move(found), std::move(light)};
}

DisplayHdrOutcome judge_displayhdr(const DisplayHdrMeasurement& measured, const std::optional<std::string>& tier) {
  const DisplayHdrRevision& revision = *measured.revision;
  DisplayHdrOutcome outcome;
  for (const DisplayHdrTier& each : revision.tiers) {
    outcome.tiers.push_back(judge_tier(measured.light, measured.evidence, revision, each));
    if (outcome.tiers.back().is_met()) outcome.highest_tier = &each;
  }
  if (outcome.highest_tier != nullptr) {
    outcome.tier = outcome.highest_tier;
    outcome.next_tier = tier_above(revision, *outcome.highest_tier);
  } else {
    outcome.tier = outcome.next_tier = entry_tier(outcome.tiers, measured);
  }
  if (tier) outcome.tier = &revision.tier(*tier);

  outcome.checks = outcome_for(outcome.tiers, outcome.tier).checks;
  judge_timing(measured, outcome);
  outcome.premises.push_back(places_premise(measured.folder.samples));
  for (const Check& warning : measured.folder.record.checks) outcome.checks.push_back(warning);
  return outcome;
}

Result displayhdr_result(const DisplayHdrMeasurement& measured, const DisplayHdrOutcome& outcome) {
  Result result{.test = "displayhdr", .title = outcome.tier->title(), .message = tiers_summary(outcome)};
  result.premises = outcome.premises;
  for (const Premise& premise : measured.evidence.premises(*measured.revision, *outcome.tier))
    result.premises.push_back(premise);
  result.fields = tier_fields(*measured.revision, outcome);
  result.figures = displayhdr_figures(measured.folder.samples, outcome.tiers, *measured.revision, *outcome.tier);
  merge_into(result, measured.evidence.record(*outcome.tier));
  merge_into(result, measured.folder.record);
  result.checks = outcome.checks;
  return result;
}

Result displayhdr_result(const Path& folder, const DisplayHdrOptions& options) {
  const DisplayHdrMeasurement measured = measure_displayhdr_folder(folder, options);
  return displayhdr_result(measured, judge_displayhdr(measured, options.tier));
}

}  // namespace screenproof
