#include "analysis/assess/assessment.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/assess/assessment_result.hpp"
#include "analysis/assess/rows.hpp"
#include "analysis/assess/set_aside.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/standards/pattern/name.hpp"

namespace screenproof {
namespace {

constexpr std::string_view displayhdr_prefix = "displayhdr-";
constexpr std::string_view adaptivesync_prefix = "adaptivesync-";

// Far above any display's rate: a larger number is a slip.
constexpr int fastest_logo_hz = 2000;

// One display's inputs and modes may differ in their product code and name, but not in their maker.
std::optional<MandateRow> mixed_displays_row(const DisplayEvidence& evidence, LogoFamily family) {
  std::string clause = adaptive_sync_cts.clause("2.4");
  if (family == LogoFamily::displayhdr) clause = displayhdr_revision().clause("Table 2-1");
  for (const Edid& other : evidence.other_edids) {
    const Edid& own = *evidence.edid;
    if (own.manufacturer.empty() || other.manufacturer.empty() || own.manufacturer == other.manufacturer) continue;
    return MandateRow{.id = "one-display",
                      .clause = clause,
                      .outcome = MandateOutcome::retake,
                      .basis = MandateRow::Basis::reported,
                      .finding = fmt::format("{} is of a display by {}, and {} of one by {}", own.file.path,
                                             own.manufacturer, other.file.path, other.manufacturer),
                      .remedy = "keep one display's EDID and measurements in the folder"};
  }
  return std::nullopt;
}

MandateRows with_stray_evidence(MandateRows rows, const DisplayEvidence& evidence, LogoFamily family) {
  if (const std::optional<MandateRow> mixed = mixed_displays_row(evidence, family)) rows.push_back(*mixed);
  if (const std::optional<MandateRow> stray = stray_evidence_row(evidence, family)) rows.push_back(*stray);
  return rows;
}

void run_tests_for(const AdaptiveSyncClaim& claim, DisplayEvidence& evidence, AssessHooks& hooks) {
  evidence.tested_range = range_for(evidence, claim);
  run_adaptive_sync_tests(evidence, hooks);
  for (const SetAside& photo : photos_of_no_mandate(evidence)) evidence.set_aside.push_back(photo);
}

LogoOutcome adaptive_sync_logo(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  LogoOutcome logo{lower_case(claim.logo.name), std::string(claim.logo.name), adaptive_sync_cts.clause("2.4"),
                   with_stray_evidence(adaptive_sync_rows(evidence, claim), evidence, LogoFamily::adaptive_sync)};
  if (claim.logo.is_for_gaming) {
    logo.claim += fmt::format("-{}", claim.max_hz);
    logo.title += fmt::format(" {}", claim.max_hz);
  }
  return logo;
}

AdaptiveSyncClaim mediasync_claim() {
  const AdaptiveSyncLogo& logo = adaptive_sync_cts.logos.mediasync;
  return {logo, logo.least_max_hz};
}

LogoOutcome displayhdr_logo(const DisplayEvidence& evidence, const DisplayHdrTier& tier) {
  return {std::string(displayhdr_prefix) + tier.name(), tier.title(), displayhdr_revision().clause("Table 2-1"),
          with_stray_evidence(displayhdr_rows(evidence), evidence, LogoFamily::displayhdr)};
}

LogoOutcome claimed_logo(DisplayEvidence& evidence, AssessHooks& hooks, const std::string& claim) {
  if (claim.starts_with(displayhdr_prefix)) {
    const DisplayHdrTier& tier = displayhdr_revision().tier(claim.substr(displayhdr_prefix.size()));
    run_displayhdr_tests(evidence, hooks, tier.name());
    set_aside_unread_files(evidence);
    return displayhdr_logo(evidence, tier);
  }
  const AdaptiveSyncLogo& gaming = adaptive_sync_cts.logos.adaptivesync;
  const std::optional<int> hz = number_between(claim, adaptivesync_prefix, "", gaming.least_max_hz, fastest_logo_hz);
  if (!hz && claim != "mediasync") {
    throw UsageError(
        fmt::format("{} must be mediasync, adaptivesync-HZ with {} or more, or displayhdr-TIER such as "
                    "displayhdr-600 or displayhdr-true-black-400, not \"{}\"",
                    name_of(claim_setting), gaming.least_max_hz, claim));
  }
  AdaptiveSyncClaim claimed = mediasync_claim();
  if (hz) claimed = {gaming, *hz};
  run_tests_for(claimed, evidence, hooks);
  set_aside_unread_files(evidence);
  return adaptive_sync_logo(evidence, claimed);
}

// AdaptiveSync with the display's own highest rate, and the DisplayHDR tier that its light measurements meet.
std::vector<LogoOutcome> possible_logos(DisplayEvidence& evidence, AssessHooks& hooks) {
  const AdaptiveSyncLogo& gaming = adaptive_sync_cts.logos.adaptivesync;
  int max_hz = gaming.least_max_hz;
  if (const std::optional<RefreshRange> range = range_for(evidence, {gaming, 0}))
    max_hz = std::max(max_hz, range->max_hz);
  run_tests_for({gaming, max_hz}, evidence, hooks);
  run_displayhdr_tests(evidence, hooks, std::nullopt);
  set_aside_unread_files(evidence);
  const DisplayHdrTier* tier = evidence.displayhdr_tier;
  if (tier == nullptr) tier = &displayhdr_revision().tiers.front();
  return {adaptive_sync_logo(evidence, mediasync_claim()), adaptive_sync_logo(evidence, {gaming, max_hz}),
          displayhdr_logo(evidence, *tier)};
}

}  // namespace

Assessment assess_display(const Path& folder, const AssessOptions& options) {
  AssessHooks none;
  return assess_display(folder, options, none);
}

Assessment assess_display(const Path& folder, const AssessOptions& options, AssessHooks& hooks) {
  DisplayEvidence evidence = open_evidence(folder, options, hooks.words());
  Assessment assessment;
  if (options.claim) {
    assessment.logos.push_back(claimed_logo(evidence, hooks, lower_case(*options.claim)));
  } else {
    assessment.logos = possible_logos(evidence, hooks);
  }
  assessment.result = assessment_result(assessment.logos, std::move(evidence));
  return assessment;
}

}  // namespace screenproof
