// The rows that the EDID and the light probe decide, and the order of all the Adaptive-Sync rows.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/assess/rows.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// The share by which a recording's frame rate may miss a multiple of its test's before that is pointed out. It lies
// just within the gap between 24 and 25 fps.
constexpr double flicker_rate_tolerance = 0.04;

MandateOutcome met_if(bool is_met) {
  if (is_met) return MandateOutcome::met;
  return MandateOutcome::failed;
}

MandateRows range_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim,
                       const std::optional<RefreshRange>& range) {
  const bool is_given = evidence.options.given_range.has_value();
  MandateRow blank{.clause = adaptive_sync_cts.clause("Table 2-1"),
                   .basis = MandateRow::Basis::reported,
                   .finding = "no EDID",
                   .remedy = fmt::format("copy /sys/class/drm/CONNECTOR/edid to {}, or give {}",
                                         evidence.path_of("edid.bin"), evidence.words->range_option())};
  if (is_given) blank.basis = MandateRow::Basis::declared;
  if (evidence.edid) blank.finding = "the EDID states no refresh range";
  MandateRows rows(4, blank);
  const auto set = [&](std::size_t index, const char* id, double limit, const char* unit) -> MandateRow& {
    rows[index].id = id;
    rows[index].limit = limit;
    rows[index].unit = unit;
    return rows[index];
  };
  MandateRow& fastest = set(0, "refresh-max", claim.max_hz, "Hz");
  MandateRow& slowest = set(1, "refresh-min", claim.logo.greatest_min_hz, "Hz");
  MandateRow& increase = set(2, "frame-increase-tolerance", claim.logo.least_increase_tolerance.count(), "ms");
  MandateRow& decrease = set(3, "frame-decrease-tolerance", claim.logo.least_decrease_tolerance.count(), "ms");
  if (!is_given && evidence.edid && !evidence.edid->damage.empty()) {
    for (MandateRow& row : rows) {
      row.outcome = MandateOutcome::retake;
      row.finding = join(evidence.edid->damage, "; ");
    }
    return rows;
  }
  if (!range) return rows;

  fastest.value = range->max_hz;
  fastest.outcome = met_if(range->max_hz + adaptive_sync_cts.logos.refresh_rounding_hz >= claim.max_hz);
  slowest.value = range->min_hz;
  slowest.outcome = met_if(range->min_hz <= claim.logo.greatest_min_hz);
  fastest.finding = slowest.finding = evidence.words->range_was_given();
  if (!is_given) fastest.finding = slowest.finding = fmt::format("in the {}", name_of(range->source));
  std::optional<RefreshRange> in_edid;
  if (is_given && evidence.edid) in_edid = choose_refresh_range(*evidence.edid, {});
  if (in_edid && (in_edid->min_hz != range->min_hz || in_edid->max_hz != range->max_hz)) {
    fastest.finding = slowest.finding +=
        fmt::format(", although the EDID says {} to {} Hz", in_edid->min_hz, in_edid->max_hz);
  }
  // Showing each frame twice closes the gap below the range only if the range spans a factor of two.
  if (slowest.outcome == MandateOutcome::failed && evidence.declarations.integrated_panel == Answer::yes &&
      range->max_hz >= 2 * range->min_hz) {
    slowest.outcome = MandateOutcome::met;
    slowest.finding += "; an integrated panel may reach the slower rates by repeating frames (2.3.1)";
  }
  const auto judge_tolerance = [&](MandateRow& row, const std::optional<Milliseconds>& tolerance) {
    if (tolerance) row.value = tolerance->count();
    row.outcome = met_if(!tolerance || tolerance->count() >= *row.limit);
    row.finding = "the display sets no limit";
    if (tolerance) row.finding = "how much one frame may differ from the last";
  };
  judge_tolerance(increase, range->increase_tolerance);
  judge_tolerance(decrease, range->decrease_tolerance);
  return rows;
}

// The test gives two mandates. Each row takes all its checks but the other mandate's, `other_id`.
MandateRow gray_row(const DisplayEvidence& evidence, const std::string& id, std::string_view clause,
                    std::string_view other_id) {
  std::string_view pattern = "g2g";
  if (evidence.edid && evidence.edid->max_luminance &&
      evidence.edid->max_luminance->value >= adaptive_sync_cts.conditions.high_luminance) {
    pattern = "g2g-white";
  }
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

// "23.98", "24hz" and "sinewave" name the tests 23.976, 24 and sine.
bool is_of_test(const FlickerName& name, std::string_view test) {
  for (std::string_view word : split(name.test, '-')) {
    for (const std::string_view unit : {"hz", "fps"}) {
      if (word.ends_with(unit)) word.remove_suffix(unit.size());
    }
    const std::optional<VideoRate> rate = video_rate_near(parse_number(word).value_or(0));
    // Numbers in a sweep's name are its range.
    const bool is_static = !name.is_sweep() && !contains(name.test, "random");
    if (rate && is_static && rate->name == test) return true;
    if (!rate && !parse_number(test) && word.starts_with(test)) return true;
  }
  return false;
}

MandateRow flicker_row(const DisplayEvidence& evidence, const std::string& test,
                       const std::optional<RefreshRange>& range) {
  MandateRow row{.id = "flicker-" + test,
                 .clause = adaptive_sync_cts.clause("Table 2-1, 6.3 and 6.4"),
                 .finding = "no recording",
                 .remedy = fmt::format("record 20 s of {} as {}", evidence.words->pattern("flicker-" + test),
                                       evidence.path_of("flicker/flicker-" + test + ".csv"))};
  const auto recordings_of = [&](std::string_view wanted) {
    std::vector<FlickerMeasurement> found = evidence.flicker;
    std::erase_if(found, [&](const FlickerMeasurement& measured) { return !is_of_test(measured.name, wanted); });
    return found;
  };
  std::vector<FlickerMeasurement> recordings = recordings_of(test);
  // Where the lowest rate is one of the ten, the two tests are the same.
  if (recordings.empty() && test == "min" && range) recordings = recordings_of(std::to_string(range->min_hz));
  if (recordings.empty()) return row;
  for (FlickerMeasurement& measured : recordings) {
    if (shows_only_backlight(measured.frames, range)) measured.frames = {};
  }
  decide_by(row, judge_flicker(recordings).checks);
  // Only a note, since a backlight's pulses can pass for frames.
  const FramePeriods& frames = recordings[0].frames;
  const std::optional<double> test_hz = parse_number(test);
  if (test_hz && frames.finding == FramePeriods::Finding::fixed &&
      std::abs(std::remainder(frames.lowest_hz, *test_hz)) > flicker_rate_tolerance * frames.lowest_hz) {
    row.finding +=
        fmt::format("; but the light repeats at {:.0f} Hz, no multiple of {}: check that it is the right recording",
                    frames.lowest_hz, test);
  }
  return row;
}

void append(MandateRows& rows, const MandateRows& more) { rows.insert(rows.end(), more.begin(), more.end()); }

}  // namespace

std::optional<RefreshRange> range_for(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  RangeWanted wanted{.reaching_down_to_hz = claim.logo.greatest_min_hz};
  if (claim.logo.is_for_gaming) wanted.max_hz = claim.max_hz;
  std::optional<RefreshRange> range;
  if (evidence.edid) range = choose_refresh_range(*evidence.edid, wanted);
  if (const std::optional<RefreshRange>& given = evidence.options.given_range) {
    range = range.value_or(*given);
    range->min_hz = given->min_hz;
    range->max_hz = given->max_hz;
  }
  return range;
}

MandateRows adaptive_sync_rows(const DisplayEvidence& evidence, const AdaptiveSyncClaim& claim) {
  const std::optional<RefreshRange> range = range_for(evidence, claim);
  MandateRows rows = range_rows(evidence, claim, range);
  rows.push_back(gray_row(evidence, "overshoot", "Tables 2-1 and 2-2", "g2g-average"));
  if (claim.logo.is_for_gaming) rows.push_back(gray_row(evidence, "g2g-average", "Table 2-1 and 7.4", "overshoot"));
  std::vector<std::string> tests{"min"};
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) tests.emplace_back(rate.name);
  tests.insert(tests.end(), {"zigzag", "sine"});
  if (claim.logo.is_for_gaming) tests.insert(tests.end(), {"square", "random"});
  for (const std::string& test : tests) rows.push_back(flicker_row(evidence, test, range));
  append(rows, photo_rows(evidence, range));
  append(rows, variable_refresh_rows(evidence, range));
  append(rows, declared_adaptive_sync_rows(evidence));
  return rows;
}

}  // namespace screenproof
