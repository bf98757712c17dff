// The rows that the display's own refresh range decides. An option supplies a range only where no EDID has one.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/assess/rows.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

enum RangeRow { fastest_row, slowest_row, increase_row, decrease_row };

MandateOutcome met_if(bool is_met) {
  if (is_met) return MandateOutcome::met;
  return MandateOutcome::failed;
}

bool has_same_rates(const RefreshRange& a, const RefreshRange& b) {
  return a.min_hz == b.min_hz && a.max_hz == b.max_hz;
}

// Clause 2.3.1: each video rate can be shown by repeating its frames. Whole rates include their 1000/1001.
bool has_a_multiple_of_every_video_rate(const RefreshRange& range) {
  return std::ranges::all_of(adaptive_sync_cts.jitter.rates, [&](const VideoRate& rate) {
    return range.max_hz / rate.whole_hz * rate.whole_hz >= range.min_hz;
  });
}

bool reaches_up(const RefreshRange& range, const AdaptiveSyncClaim& claim) {
  return range.max_hz + adaptive_sync_cts.logos.refresh_rounding_hz >= claim.max_hz;
}

// Clause 2.3.1 eases MediaSync's minimum for an integrated panel. It keeps AdaptiveSync's: "the required range is 60 to
// 144 Hz".
bool reaches_down(const RefreshRange& range, const AdaptiveSyncClaim& claim, const Declarations& declared) {
  if (range.min_hz <= claim.logo.greatest_min_hz) return true;
  return !claim.logo.is_for_gaming && declared.integrated_panel == Answer::yes &&
         has_a_multiple_of_every_video_rate(range);
}

// By falling authority. Where the first block has several ranges that meet the claim, the option may pick one.
std::vector<RefreshRange> reported_ranges(const Edid& edid, const AssessOptions& options,
                                          const AdaptiveSyncClaim& claim) {
  RangeWanted wanted{.reaching_down_to_hz = claim.logo.greatest_min_hz};
  if (claim.logo.is_for_gaming) wanted.max_hz = claim.max_hz;
  std::vector<RefreshRange> ranges = refresh_range_of_each_block(edid, wanted);
  for (const RefreshRange& range : edid.refresh_ranges) {
    const bool is_picked = options.given_range && has_same_rates(range, *options.given_range);
    if (is_picked && range.source == ranges[0].source && reaches_up(range, claim) && reaches_down(range, claim, {}))
      ranges[0] = range;
  }
  return ranges;
}

MandateRows unreported_range_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  const auto row = [&](const char* id, double limit, const char* unit) {
    return MandateRow{.id = id,
                      .clause = adaptive_sync_cts.clause("Table 2-1"),
                      .basis = MandateRow::Basis::reported,
                      .finding = "no EDID",
                      .remedy = "copy /sys/class/drm/CONNECTOR/edid to " + evidence.path_of("edid.bin"),
                      .limit = limit,
                      .unit = unit};
  };
  return {row("refresh-max", claim.max_hz, "Hz"), row("refresh-min", claim.logo.greatest_min_hz, "Hz"),
          row("frame-increase-tolerance", claim.logo.least_increase_tolerance.count(), "ms"),
          row("frame-decrease-tolerance", claim.logo.least_decrease_tolerance.count(), "ms")};
}

void judge_rates(MandateRows& rows, const RefreshRange& range, const DisplayEvidence& evidence,
                 const AdaptiveSyncClaim& claim, const std::string& finding) {
  MandateRow& fastest = rows[fastest_row];
  MandateRow& slowest = rows[slowest_row];
  fastest.value = range.max_hz;
  slowest.value = range.min_hz;
  fastest.outcome = met_if(reaches_up(range, claim));
  slowest.outcome = met_if(reaches_down(range, claim, evidence.declarations));
  fastest.finding = slowest.finding = finding;
  if (slowest.outcome == MandateOutcome::met && range.min_hz > claim.logo.greatest_min_hz)
    slowest.finding += "; an integrated panel may reach the slower rates by repeating frames (2.3.1)";
}

void judge_tolerances(MandateRows& rows, const RefreshRange& range) {
  for (const auto& [index, tolerance] :
       {std::pair{increase_row, range.increase_tolerance}, std::pair{decrease_row, range.decrease_tolerance}}) {
    MandateRow& row = rows[index];
    if (tolerance) row.value = tolerance->count();
    row.outcome = met_if(!tolerance || tolerance->count() >= *row.limit);
    row.finding = "the display sets no limit";
    if (tolerance) row.finding = "how much one frame may differ from the last";
  }
}

void judge_given_range(MandateRows& rows, const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  for (const RangeRow index : {fastest_row, slowest_row}) {
    if (evidence.options.given_range) rows[index].basis = MandateRow::Basis::stated;
    rows[index].remedy += ", or give " + evidence.words->range_option();
  }
  if (evidence.options.given_range)
    judge_rates(rows, *evidence.options.given_range, evidence, claim, evidence.words->range_was_given());
}

// Clause 6.2 wants an external display's range in its EDID. Clause 2.3.1 lets a panel's system keep it elsewhere.
void judge_edid_without_range(MandateRows& rows, const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  for (MandateRow& row : rows) {
    row.finding = "the EDID states no refresh range";
    row.remedy = "turn Adaptive-Sync on in the display's menu, and " + row.remedy;
  }
  if (evidence.declarations.integrated_panel == Answer::no) {
    for (MandateRow& row : rows) row.finding += ", which an external display's must (6.2)";
    return;
  }
  judge_given_range(rows, evidence, claim);
  if (evidence.options.given_range) judge_tolerances(rows, {});
}

// AMD's block and the HDMI Forum's are for two other kinds of variable refresh, and neither outranks the other.
void name_conflicts(MandateRows& rows, const std::vector<RefreshRange>& ranges, const DisplayEvidence& evidence,
                    const AdaptiveSyncClaim& claim) {
  for (const RefreshRange& other : ranges) {
    MandateRows by_other = rows;
    judge_rates(by_other, other, evidence, claim, "");
    for (const RangeRow index : {fastest_row, slowest_row}) {
      MandateRow& row = rows[index];
      if (by_other[index].value == row.value) continue;
      row.finding += ", but " + refresh_range_text(other);
      if (ranges[0].source == RefreshRange::Source::amd_block && other.proves_variable_refresh() &&
          by_other[index].outcome != row.outcome) {
        row.outcome = MandateOutcome::retake;
        row.remedy = "connect by DisplayPort, and " + row.remedy;
      }
    }
  }
}

// Range limits bound every rate that the display takes, so they can fail it. Only a measurement shows that it varies.
void await_variable_refresh(MandateRows& rows, const DisplayEvidence& evidence) {
  for (const RangeRow index : {fastest_row, slowest_row}) {
    MandateRow& row = rows[index];
    if (row.outcome != MandateOutcome::met) continue;
    row.outcome = MandateOutcome::missing;
    row.finding += ", which fixed-rate displays have too; nothing shows variable refresh";
    row.remedy = fmt::format(
        "meet adaptive-sync-works, or turn Adaptive-Sync on in the display's menu and copy its EDID to {} again",
        evidence.path_of("edid.bin"));
  }
}

MandateRows rows_by_edid(const Edid& edid, const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim,
                         bool was_seen_to_vary) {
  MandateRows rows = unreported_range_rows(evidence, claim);
  if (!edid.damage.empty()) {
    for (MandateRow& row : rows) {
      row.outcome = MandateOutcome::retake;
      row.finding = join(edid.damage, "; ");
    }
    return rows;
  }
  const std::vector<RefreshRange> ranges = reported_ranges(edid, evidence.options, claim);
  if (ranges.empty()) {
    judge_edid_without_range(rows, evidence, claim);
    return rows;
  }
  judge_rates(rows, ranges[0], evidence, claim, refresh_range_text(ranges[0]));
  judge_tolerances(rows, ranges[0]);
  name_conflicts(rows, ranges, evidence, claim);
  if (!ranges[0].proves_variable_refresh() && !was_seen_to_vary) await_variable_refresh(rows, evidence);
  if (const std::optional<RefreshRange>& given = evidence.options.given_range;
      given && !has_same_rates(*given, ranges[0])) {
    for (const RangeRow index : {fastest_row, slowest_row}) {
      rows[index].finding += fmt::format("; the {} to {} Hz {} do not replace what the display reports", given->min_hz,
                                         given->max_hz, evidence.words->range_was_given());
    }
  }
  return rows;
}

}  // namespace

std::optional<RefreshRange> range_for(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  if (!evidence.edid || evidence.edid->refresh_ranges.empty()) return evidence.options.given_range;
  return reported_ranges(*evidence.edid, evidence.options, claim)[0];
}

MandateRows range_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim, bool was_seen_to_vary) {
  if (!evidence.edid) {
    MandateRows rows = unreported_range_rows(evidence, claim);
    judge_given_range(rows, evidence, claim);
    return rows;
  }
  MandateRows rows = rows_by_edid(*evidence.edid, evidence, claim, was_seen_to_vary);
  for (const Edid& other : evidence.other_edids) {
    // A display may report another range in HDR mode (clause 10.1), and that is not judged.
    if (!evidence.is_only_for_displayhdr(other.file))
      count_also(rows, rows_by_edid(other, evidence, claim, was_seen_to_vary), other.file);
  }
  return rows;
}

}  // namespace screenproof
