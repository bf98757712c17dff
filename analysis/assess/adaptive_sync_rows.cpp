// The rows that the light probe decides, and the order of all the Adaptive-Sync rows.

#include <fmt/core.h>

#include <algorithm>

#include "analysis/assess/rows.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// The test gives two mandates. Each row takes all its checks but the other mandate's, `other_id`.
MandateRow gray_row(const DisplayEvidence& evidence, const std::string& id, std::string_view clause,
                    std::string_view other_id) {
  std::string_view pattern = "g2g";
  if (is_high_luminance_display(evidence)) pattern = "g2g-white";
  MandateRow row{.id = id,
                 .clause = adaptive_sync_cts.clause(clause),
                 .finding = "no recording",
                 .remedy = fmt::format("record 7 minutes of {} at 10 kHz as {}", evidence.words->pattern(pattern),
                                       evidence.path_of("g2g/g2g.wav"))};
  if (!evidence.gray_to_gray) return row;
  std::vector<Check> checks = checks_of(*evidence.gray_to_gray);
  std::erase_if(checks, [&](const Check& check) { return check.id == other_id; });
  decide_by(row, checks);
  return row;
}

// All that are named for the test count. A file that was saved twice counts once.
std::vector<Check> flicker_checks_of(const DisplayEvidence& evidence, std::string_view test,
                                     const std::optional<RefreshRange>& range) {
  std::vector<FlickerMeasurement> recordings;
  for (const FlickerMeasurement& measured : evidence.flicker) {
    const auto is_the_same = [&](const FlickerMeasurement& taken) {
      return measured.problem.empty() && taken.file.sha256 == measured.file.sha256;
    };
    if (measured.name.mandate() == test && std::ranges::none_of(recordings, is_the_same))
      recordings.push_back(measured);
  }
  if (recordings.empty()) return {};
  return checks_of(judge_flicker_at(recordings, range));
}

MandateRow flicker_row(const DisplayEvidence& evidence, const std::string& test,
                       const std::optional<RefreshRange>& range) {
  MandateRow row{.id = "flicker-" + test,
                 .clause = adaptive_sync_cts.clause("Table 2-1, 6.3 and 6.4"),
                 .finding = "no recording",
                 .remedy = fmt::format("record 20 s of {} as {}", evidence.words->pattern("flicker-" + test),
                                       evidence.path_of("flicker/flicker-" + test + ".csv"))};
  for (const FlickerMeasurement& measured : evidence.flicker) {
    const std::vector<std::string> patterns = measured.name.patterns();
    if (patterns.size() > 1 && std::ranges::count(patterns, test) > 0) {
      row.finding += fmt::format("; {} is named for {}, and so serves no test",
                                 text_of(path_from(measured.file.path).filename()), join(patterns, " and "));
    }
  }
  std::vector<Check> checks = flicker_checks_of(evidence, test, range);
  // Where the lowest rate is one of the ten, the two tests are the same.
  if (test == "min" && range) {
    std::vector<Check> at_that_rate = flicker_checks_of(evidence, std::to_string(range->min_hz), range);
    if (!checks.empty()) std::erase_if(at_that_rate, [](const Check& check) { return check.status != Status::fail; });
    checks.insert(checks.begin(), at_that_rate.begin(), at_that_rate.end());
  }
  decide_by(row, checks);
  return row;
}

void append(MandateRows& rows, const MandateRows& more) { rows.insert(rows.end(), more.begin(), more.end()); }

}  // namespace

Result judge_flicker_at(const std::vector<FlickerMeasurement>& recordings, const std::optional<RefreshRange>& range) {
  if (!range) return judge_flicker(recordings);
  return judge_flicker_in_range(recordings, FrameRateLimits{1.0 * range->min_hz, 1.0 * range->max_hz,
                                                            range->increase_tolerance.value_or(Milliseconds(0)),
                                                            range->decrease_tolerance.value_or(Milliseconds(0))});
}

bool is_high_luminance_display(const DisplayEvidence& evidence) {
  const auto reports_it = [](const Edid& edid) {
    return std::ranges::any_of(edid.max_luminances, [](const Reported<double>& luminance) {
      return luminance.value >= adaptive_sync_cts.conditions.high_luminance;
    });
  };
  return (evidence.edid && reports_it(*evidence.edid)) || std::ranges::any_of(evidence.other_edids, reports_it);
}

MandateRows adaptive_sync_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  const std::optional<RefreshRange> range = range_for(evidence, claim);
  const MandateRows variable_refresh = variable_refresh_rows(evidence, range);
  MandateRows rows = range_rows(evidence, claim, variable_refresh[0].outcome == MandateOutcome::met);
  rows.push_back(gray_row(evidence, "overshoot", "Tables 2-1 and 2-2", "g2g-average"));
  if (claim.logo.is_for_gaming) rows.push_back(gray_row(evidence, "g2g-average", "Table 2-1 and 7.4", "overshoot"));
  std::vector<std::string> tests{"min"};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) tests.emplace_back(rate.name);
  tests.insert(tests.end(), {"zigzag", "sine"});
  if (claim.logo.is_for_gaming) tests.insert(tests.end(), {"square", "random"});
  for (const std::string& test : tests) rows.push_back(flicker_row(evidence, test, range));
  append(rows, photo_rows(evidence, range));
  append(rows, variable_refresh);
  append(rows, declared_adaptive_sync_rows(evidence));
  return rows;
}

}  // namespace screenproof
