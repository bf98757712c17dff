#include "analysis/photometry/displayhdr/displayhdr.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/photometry/displayhdr/figures.hpp"

namespace screenproof {
namespace {

using Outcomes = std::vector<TierOutcome>;

const TierOutcome* highest_met(const Outcomes& outcomes) {
  const auto found = std::find_if(outcomes.rbegin(), outcomes.rend(), [](const TierOutcome& o) { return o.is_met(); });
  return found == outcomes.rend() ? nullptr : &*found;
}

// The lowest tier of the family that the folder's checkerboards belong to; with both kinds or none, of the one
// that fails less.
const TierOutcome& entry_tier(const Outcomes& outcomes, const Findings& findings) {
  const TierOutcome& plain = outcomes.at(0);
  const TierOutcome& true_black = outcomes.at(1);
  const auto was_measured = [&](const char* id) { return findings.at(id).value || !findings.at(id).problem.empty(); };
  const bool has_dimming = was_measured("dimming-50") || was_measured("dimming-5");
  if (has_dimming != was_measured("checker-black")) return has_dimming ? plain : true_black;
  return true_black.count(Status::fail) < plain.count(Status::fail) ? true_black : plain;
}

const TierOutcome* next_after(const Outcomes& outcomes, const TierOutcome& met) {
  const auto found = std::find_if(outcomes.begin(), outcomes.end(), [&](const TierOutcome& outcome) {
    return outcome.tier->true_black == met.tier->true_black && outcome.tier->luminance > met.tier->luminance;
  });
  return found == outcomes.end() ? nullptr : &*found;
}

void summarise_tiers(const Outcomes& outcomes, const TierOutcome* next, Result& result) {
  const TierOutcome* highest = highest_met(outcomes);
  result.message = highest ? fmt::format("The light measurements meet {}.", highest->tier->title())
                           : "The light measurements meet no tier.";
  if (next != nullptr)
    result.message += fmt::format(" For {}, the display {}.", next->tier->title(), next->obstacles());
  Value::Array met;
  for (const TierOutcome& outcome : outcomes) {
    if (outcome.is_met()) met.emplace_back(outcome.tier->name());
  }
  result.fields.set("highest_tier", highest ? Value(highest->tier->name()) : Value());
  result.fields.set("tiers_met", std::move(met));
  result.fields.set("next_tier", next ? Value(next->tier->name()) : Value());
}

Check timing_warning(const std::vector<std::string>& untimed, bool running_clock, const DisplayHdrRevision& revision) {
  constexpr std::size_t most_named = 5;
  const std::string which = untimed.size() > most_named ? counted(untimed.size(), "pattern") : join(untimed, ", ");
  return {.id = "timing",
          .status = Status::warn,
          .clause = revision.clause("clauses 5.1, 5.2 and 9.2"),
          .message = running_clock ? "time_s runs on from test to test, so how soon each was read is unchecked. Count "
                                     "it from when each pattern appears"
                                   : fmt::format("the timing of {} is unchecked: there is no time_s", which)};
}

}  // namespace

Result analyse_displayhdr(const Path& folder, const DisplayHdrOptions& options) {
  const DisplayHdrRevision& revision = displayhdr_revision(options.revision);
  const DisplayHdrTier* asked = options.tier ? &revision.tier(*options.tier) : nullptr;
  HdrEvidence evidence(folder, options.evidence);
  InstrumentOptions instrument = options.instrument;
  if (!instrument.display_resolution && evidence.edid() && evidence.edid()->native_resolution) {
    instrument.display_resolution = evidence.edid()->native_resolution->value;
  }
  FolderMeasurements found = measure_folder(folder, PatternSet::displayhdr, instrument);
  require_measurements(folder, found, "white-patch-01.tif");
  const HdrMeasurements measured = measure_displayhdr(found.samples, revision, evidence.diagonal_inches());
  evidence.set_measured(measured.mean_white_patch, measured_primaries(found.samples, "patch"));

  Outcomes outcomes;
  for (const DisplayHdrTier& tier : revision.tiers) outcomes.push_back(judge_tier(measured, evidence, revision, tier));
  const TierOutcome* highest = highest_met(outcomes);
  const TierOutcome& entry = entry_tier(outcomes, measured.findings);
  const TierOutcome& judged = asked ? outcomes[asked - revision.tiers.data()] : highest ? *highest : entry;

  Result result{.test = "displayhdr", .title = judged.tier->title(), .checks = judged.checks};
  result.fields = Value::Object{{"revision", revision.citation}, {"tier", judged.tier->name()}};
  summarise_tiers(outcomes, highest ? next_after(outcomes, *highest) : &entry, result);
  if (!measured.untimed.empty() || found.running_clock) {
    result.checks.push_back(timing_warning(measured.untimed, found.running_clock, revision));
  }
  result.figures = displayhdr_figures(found.samples, outcomes, revision, *judged.tier);
  merge_into(result, evidence.record(*judged.tier));
  merge_into(result, std::move(found.record));
  return result;
}

}  // namespace screenproof
