// The rows that photos decide, and the proof that Adaptive-Sync was working.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/assess/rows.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

using Finding = FramePeriods::Finding;

bool is_near(const Value& value, double hz, double tolerance) {
  return value.is_number() && std::abs(value.number() - hz) <= tolerance;
}

// Where a test was photographed more than once, all count. Photos that belong to no rate could be of any test.
template <typename Wanted>
std::vector<Check> photo_checks(const std::optional<Result>& photos, const Wanted& is_wanted) {
  if (!photos || photos->is_error) return photos ? checks_of(*photos) : std::vector<Check>();
  std::vector<Check> checks;
  std::vector<Check> unplaced;
  for (const Result& part : photos->parts) {
    const std::vector<Check> own = checks_of(part);
    if (is_wanted(part)) checks.insert(checks.end(), own.begin(), own.end());
    if (part.is_error && part.fields["rate"].is_null()) unplaced = own;
  }
  return checks.empty() ? unplaced : checks;
}

std::vector<Check> jitter_checks(const std::optional<Result>& photos, double hz) {
  return photo_checks(
      photos, [&](const Result& part) { return part.test == "jitter" && is_near(part.fields["rate"], hz, 0.005); });
}

// A photo check is skipped where a file does not say enough for it, which is no gap in the test itself.
void decide_by_photos(MandateRow& row, std::vector<Check> checks) {
  std::erase_if(checks, [](const Check& check) {
    return check.status == Status::skipped && check.id != "difference" && check.id != "cadence" &&
           check.id != "dropped-frames";
  });
  decide_by(row, checks);
}

MandateRow framedrop_row(const Evidence& evidence, const std::optional<RefreshRange>& range, bool random) {
  MandateRow row{.id = random ? "frame-drop-random" : "frame-drop-fixed",
                 .clause = adaptive_sync_cts.clause("Table 2-3 and 8.3"),
                 .finding = !range   ? "no photo"
                            : random ? fmt::format("no photo at {} to {} Hz", range->min_hz, range->max_hz)
                                     : fmt::format("no photo at {} Hz", range->max_hz),
                 .remedy = "screenproof capture framedrop --out " + evidence.path_of()};
  if (range) row.remedy += fmt::format(" --min-rate {} --max-rate {}", range->min_hz, range->max_hz);
  decide_by_photos(
      row, photo_checks(evidence.photos, [&](const Result& part) {
        const Value& is_random = part.fields["random"];
        if (part.test != "framedrop" || (is_random.is_flag() && is_random.flag()) != random) return false;
        return !range ||
               (is_near(part.fields["rate"], range->max_hz, adaptive_sync_cts.logos.refresh_rounding_hz) &&
                (!random || part.is_error ||
                 is_near(part.fields["min_rate"], range->min_hz, adaptive_sync_cts.logos.refresh_rounding_hz)));
      }));
  return row;
}

// Clause 3.11.2: no fixed rate below 600 Hz shows both 24 and 25 fps evenly.
Finding photographic_finding(const std::optional<Result>& photos, const std::optional<RefreshRange>& range) {
  constexpr int common_multiple_hz = 600;
  bool both_even = !range || range->max_hz % common_multiple_hz != 0;
  for (const double hz : {24, 25}) {
    const std::vector<Check> checks = jitter_checks(photos, hz);
    const auto cadence_is = [&](Status status) {
      return std::any_of(checks.begin(), checks.end(),
                         [&](const Check& check) { return check.id == "cadence" && check.status == status; });
    };
    if (cadence_is(Status::fail)) return Finding::fixed;
    MandateRow row;
    decide_by_photos(row, checks);
    both_even = both_even && row.outcome == Outcome::met && cadence_is(Status::pass);
  }
  return both_even ? Finding::varies : Finding::not_visible;
}

// Either method is enough. `if_fixed` is the outcome where one shows a fixed rate and neither shows more.
void decide_variation(MandateRow& row, const std::vector<FlickerMeasurement>& sweeps, Finding photographed,
                      const std::optional<RefreshRange>& range, Outcome if_fixed) {
  const auto sweep_that = [&](Finding finding) {
    return std::find_if(sweeps.begin(), sweeps.end(), [&](const FlickerMeasurement& sweep) {
      return sweep.problem.empty() && sweep.frames.finding == finding && !shows_only_backlight(sweep.frames, range);
    });
  };
  const char* even_photos = "24 and 25 fps are both even in the photos";
  if (const auto varying = sweep_that(Finding::varies); varying != sweeps.end()) {
    row.outcome = Outcome::met;
    row.finding =
        fmt::format("the frame rate moves between about {:.0f} and {:.0f} Hz in {}", varying->frames.lowest_hz,
                    varying->frames.highest_hz, text_of(path_from(varying->file.path).filename()));
    if (photographed == Finding::varies) row.finding += fmt::format(", and {}", even_photos);
  } else if (photographed == Finding::varies) {
    row.outcome = Outcome::met;
    row.finding = even_photos;
  } else if (photographed == Finding::fixed || sweep_that(Finding::fixed) != sweeps.end()) {
    row.outcome = if_fixed;
    row.finding = photographed == Finding::fixed ? "24 or 25 fps is uneven in the photos, as at a fixed refresh rate"
                                                 : "the frame period stays fixed during the sweep";
  } else if (!sweeps.empty()) {
    if (!sweeps[0].problem.empty()) row.outcome = Outcome::retake;
    row.finding = sweeps[0].problem.empty()
                      ? "frames do not show in the sweep, and there are no sound 24 and 25 fps photos"
                      : sweeps[0].problem;
  }
}

}  // namespace

bool shows_only_backlight(const FramePeriods& frames, const std::optional<RefreshRange>& range) {
  constexpr double clearly_above = 1.05;
  return frames.finding == Finding::fixed && range && frames.lowest_hz > clearly_above * range->max_hz;
}

MandateRows photo_rows(const Evidence& evidence, const std::optional<RefreshRange>& range) {
  MandateRows rows;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    rows.push_back(
        {.id = fmt::format("jitter-{}", rate.name),
         .clause = adaptive_sync_cts.clause("Tables 2-1 and 2-3, and 9.5"),
         .finding = "no pair of photos",
         .remedy = fmt::format("screenproof capture jitter --rate {} --out {}", rate.name, evidence.path_of())});
    decide_by_photos(rows.back(), jitter_checks(evidence.photos, rate.hz()));
  }
  rows.push_back(framedrop_row(evidence, range, false));
  rows.push_back(framedrop_row(evidence, range, true));
  return rows;
}

MandateRows variable_refresh_rows(const Evidence& evidence, const std::optional<RefreshRange>& range) {
  const char* nothing = "neither a sweep nor 24 and 25 fps photos";
  MandateRow sdr{.id = "adaptive-sync-works",
                 .clause = adaptive_sync_cts.clause("3.11"),
                 .finding = nothing,
                 .remedy = "with Adaptive-Sync on, record `screenproof pattern flicker-sine` as " +
                           evidence.path_of("flicker/flicker-sine.csv")};
  std::vector<FlickerMeasurement> sweeps = evidence.flicker;
  std::erase_if(sweeps, [](const FlickerMeasurement& measured) { return !measured.name.is_sweep(); });
  decide_variation(sdr, sweeps, photographic_finding(evidence.photos, range), range, Outcome::retake);

  MandateRow hdr{
      .id = "adaptive-sync-in-hdr",
      .clause = adaptive_sync_cts.clause("10.2"),
      .finding = nothing,
      .remedy = fmt::format(
          "in HDR mode, record `screenproof pattern flicker-square` as {}, or put 24 and 25 fps jitter photos in {}",
          evidence.path_of("hdr-sweep.csv"), evidence.path_of("hdr-jitter"))};
  sweeps.clear();
  if (evidence.hdr_sweep) sweeps.push_back(*evidence.hdr_sweep);
  decide_variation(hdr, sweeps, photographic_finding(evidence.hdr_photos, range), range, Outcome::failed);
  const bool has_hdr_evidence = evidence.hdr_sweep || evidence.hdr_photos;
  if (!has_hdr_evidence && evidence.edid && evidence.edid->damage.empty() && !evidence.edid->supports_pq &&
      !std::filesystem::exists(evidence.options.folder / "displayhdr")) {
    hdr.outcome = Outcome::met;
    hdr.basis = MandateRow::Basis::reported;
    hdr.finding = "not needed: the display has no HDR mode";
  }
  return {sdr, hdr};
}

}  // namespace screenproof
