#include "analysis/assess/assessment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/assess/rows.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/pattern/name.hpp"

namespace screenproof {
namespace {

constexpr std::string_view displayhdr_prefix = "displayhdr-";
constexpr std::string_view adaptivesync_prefix = "adaptivesync-";

struct Logo {
  std::string claim;
  std::string title;
  MandateRows rows;

  Outcome outcome() const {
    Outcome worst = Outcome::met;
    for (const MandateRow& row : rows) worst = std::max(worst, row.outcome);
    return worst;
  }
};

Logo adaptive_sync_logo(const Evidence& evidence, const AdaptiveSyncClaim& claim) {
  const std::string number = claim.logo.is_for_gaming ? fmt::format("-{}", claim.max_hz) : "";
  return {lower_case(claim.logo.name) + number,
          claim.logo.is_for_gaming ? fmt::format("{} {}", claim.logo.name, claim.max_hz) : std::string(claim.logo.name),
          adaptive_sync_rows(evidence, claim)};
}

Logo displayhdr_logo(const Evidence& evidence, const DisplayHdrTier& tier) {
  return {std::string(displayhdr_prefix) + tier.name(), tier.title(), displayhdr_rows(evidence)};
}

Logo claimed_logo(Evidence& evidence, const std::string& claim) {
  constexpr int fastest_logo_hz = 2000;
  if (claim.starts_with(displayhdr_prefix)) {
    const DisplayHdrTier& tier = displayhdr_revision().tier(claim.substr(displayhdr_prefix.size()));
    run_displayhdr_tests(evidence, tier.name());
    return displayhdr_logo(evidence, tier);
  }
  const std::optional<int> hz = number_between(claim, adaptivesync_prefix, "",
                                               adaptive_sync_cts.logos.adaptivesync.least_max_hz, fastest_logo_hz);
  if (!hz && claim != "mediasync") {
    throw UsageError(
        fmt::format("--claim must be mediasync, adaptivesync-HZ with 144 or more, or displayhdr-TIER such as "
                    "displayhdr-600 or displayhdr-true-black-400, not \"{}\"",
                    claim));
  }
  run_adaptive_sync_tests(evidence);
  return adaptive_sync_logo(evidence, hz ? AdaptiveSyncClaim{adaptive_sync_cts.logos.adaptivesync, *hz}
                                         : AdaptiveSyncClaim{adaptive_sync_cts.logos.mediasync,
                                                             adaptive_sync_cts.logos.mediasync.least_max_hz});
}

std::vector<Logo> possible_logos(Evidence& evidence) {
  run_adaptive_sync_tests(evidence);
  run_displayhdr_tests(evidence, std::nullopt);
  AdaptiveSyncClaim gaming{adaptive_sync_cts.logos.adaptivesync, 0};
  const std::optional<RefreshRange> range = range_for(evidence, gaming);
  gaming.max_hz = std::max(range ? range->max_hz : 0, adaptive_sync_cts.logos.adaptivesync.least_max_hz);
  std::vector<Logo> logos{
      adaptive_sync_logo(evidence, {adaptive_sync_cts.logos.mediasync, adaptive_sync_cts.logos.mediasync.least_max_hz}),
      adaptive_sync_logo(evidence, gaming)};
  const bool is_judged = evidence.displayhdr && !evidence.displayhdr->is_error;
  const DisplayHdrRevision& revision = displayhdr_revision();
  logos.push_back(displayhdr_logo(
      evidence, is_judged ? revision.tier(evidence.displayhdr->fields["tier"].text()) : revision.tiers.front()));
  return logos;
}

bool is_gap(const MandateRow& row) { return row.outcome == Outcome::missing || row.outcome == Outcome::retake; }

std::string shortfall(const Logo& logo) {
  constexpr std::size_t most_named = 4;
  std::vector<std::string> parts;
  for (const Outcome outcome : {Outcome::failed, Outcome::retake, Outcome::missing}) {
    std::vector<std::string> ids;
    for (const MandateRow& row : logo.rows) {
      if (row.outcome == outcome) ids.push_back(row.id);
    }
    if (!ids.empty())
      parts.push_back(fmt::format("{}: {}", name_of(outcome),
                                  ids.size() > most_named ? counted(ids.size(), "mandate") : join(ids, ", ")));
  }
  return join(parts, "; ");
}

Check row_check(const MandateRow& row) {
  std::string message(name_of(row.outcome));
  if (row.basis != MandateRow::Basis::measured && row.outcome != Outcome::missing)
    message += fmt::format(", as {}", name_of(row.basis));
  if (!row.finding.empty()) message += ": " + row.finding;
  if (is_gap(row)) message += ". Next: " + row.remedy;
  return {row.id, status_of(row.outcome), row.value, row.limit, row.unit, row.clause, message};
}

Figure rows_figure(const Logo& logo) {
  Table table{
      .columns = {"mandate", "outcome", "basis", "value", "limit", "unit", "finding", "what fills the gap", "clause"}};
  for (const MandateRow& row : logo.rows) {
    const std::string outcome = row.outcome == Outcome::failed
                                    ? "fail"
                                    : fmt::format("{} ({})", name_of(status_of(row.outcome)), name_of(row.outcome));
    table.rows.push_back({row.id, outcome, name_of(row.basis), row.value, row.limit, row.unit, row.finding,
                          is_gap(row) ? row.remedy : "", row.clause});
  }
  return {.id = logo.claim,
          .title = logo.title + ", mandate by mandate",
          .caption =
              "A logo needs every row met. \"Reported\" comes from the display's own EDID, and \"declared\" from a "
              "person: neither was measured.",
          .content = std::move(table)};
}

Value logo_fields(const Logo& logo) {
  Value::Array rows;
  for (const MandateRow& row : logo.rows) {
    rows.emplace_back(Value::Object{{"id", row.id},
                                    {"outcome", name_of(row.outcome)},
                                    {"basis", name_of(row.basis)},
                                    {"finding", row.finding},
                                    {"remedy", is_gap(row) ? row.remedy : Value()}});
  }
  return Value::Object{{"id", logo.claim}, {"outcome", name_of(logo.outcome())}, {"rows", std::move(rows)}};
}

void state_claim(const Logo& logo, Result& result) {
  result.title = fmt::format("{} claim for {}", logo.title, result.title);
  for (const MandateRow& row : logo.rows) result.checks.push_back(row_check(row));
  result.message = logo.outcome() == Outcome::met
                       ? fmt::format("The evidence meets all {} mandates. Only VESA certifies.", logo.rows.size())
                       : fmt::format("The evidence does not support the claim ({}).", shortfall(logo));
}

// A logo that the display does not reach is no failure while another may be reached. One that was never tested for
// does not count as within reach.
void state_logos(const std::vector<Logo>& logos, const std::vector<std::string>& supported, const std::string& folder,
                 Result& result) {
  const auto distance = [](const Logo& logo) {
    const bool is_untested = std::all_of(logo.rows.begin(), logo.rows.end(), [](const MandateRow& row) {
      return row.basis != MandateRow::Basis::measured || row.outcome == Outcome::missing;
    });
    return std::pair(is_untested, logo.outcome());
  };
  const Logo& nearest = *std::min_element(logos.begin(), logos.end(),
                                          [&](const Logo& a, const Logo& b) { return distance(a) < distance(b); });
  result.title = "Logos for " + result.title;
  for (const Logo& logo : logos) {
    const bool is_met = logo.outcome() == Outcome::met;
    result.checks.push_back(
        {.id = logo.claim,
         .status = is_met || &logo == &nearest ? status_of(logo.outcome()) : Status::skipped,
         .clause = logo.claim.starts_with(displayhdr_prefix) ? "DisplayHDR CTS r1.1 Table 2-1"
                                                             : "Adaptive-Sync Display CTS r1.1 2.4",
         .message = is_met ? "supported: every mandate is met" : "not supported (" + shortfall(logo) + ")"});
  }
  result.message =
      supported.empty()
          ? fmt::format(
                "The evidence supports no logo. For each mandate of the nearest: screenproof assess {} --claim {}",
                folder, nearest.claim)
          : fmt::format("The evidence supports: {}. Only VESA certifies.", join(supported, ", "));
}

void add_parts(Evidence evidence, Result& result) {
  if (!evidence.flicker.empty()) result.parts.push_back(judge_flicker(evidence.flicker));
  for (std::optional<Result>* part :
       {&evidence.gray_to_gray, &evidence.photos, &evidence.hdr_photos, &evidence.displayhdr}) {
    if (*part) result.parts.push_back(std::move(**part));
  }
  std::vector<InputFile> inputs = evidence.other_inputs;
  inputs.push_back(evidence.declarations.file);
  if (evidence.edid) inputs.push_back(evidence.edid->file);
  if (evidence.hdr_sweep) inputs.push_back(evidence.hdr_sweep->file);
  result.simulated = evidence.declarations.simulated || (evidence.edid && evidence.edid->simulated()) ||
                     (evidence.hdr_sweep && evidence.hdr_sweep->simulated);
  for (Result& part : result.parts) {
    std::erase_if(part.inputs, [](const InputFile& input) { return input.sha256.empty(); });
    inputs.insert(inputs.end(), part.inputs.begin(), part.inputs.end());
    result.simulated |= part.simulated;
  }
  std::set<std::string> listed;
  for (const InputFile& input : inputs) {
    if (!input.sha256.empty() && listed.insert(input.path).second) result.inputs.push_back(input);
  }
}

}  // namespace

Result assess_display(const EvidenceOptions& options, const std::optional<std::string>& claim) {
  Evidence evidence = open_evidence(options);
  const std::vector<Logo> logos =
      claim ? std::vector{claimed_logo(evidence, lower_case(*claim))} : possible_logos(evidence);
  Result result{.test = "assess", .title = text_of(options.folder), .parts_decide = false};
  std::vector<std::string> supported;
  Value::Array fields;
  for (const Logo& logo : logos) {
    if (logo.outcome() == Outcome::met) supported.push_back(logo.claim);
    fields.push_back(logo_fields(logo));
    result.figures.push_back(rows_figure(logo));
  }
  if (claim) {
    state_claim(logos[0], result);
  } else {
    state_logos(logos, supported, evidence.path_of(), result);
  }
  const std::string& declared_by = evidence.declarations.declared_by;
  if (!declared_by.empty()) result.message += fmt::format("\nDeclarations are by {}.", declared_by);
  result.fields = Value::Object{{"claim", claim ? logos[0].claim : Value()},
                                {"supported", Value::list(supported)},
                                {"declared_by", declared_by.empty() ? Value() : declared_by},
                                {"logos", std::move(fields)}};
  add_parts(std::move(evidence), result);
  return result;
}

}  // namespace screenproof
