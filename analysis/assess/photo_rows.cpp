// The rows that photos decide, and the proof that Adaptive-Sync was working.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/assess/rows.hpp"
#include "analysis/batch/job_text.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

using FrameFinding = FramePeriods::Finding;

// Well within the 0.024 fps between the two closest video rates.
constexpr double same_video_rate_hz = 0.005;
// Clause 3.11.2: no fixed rate below this shows both 24 and 25 fps evenly.
constexpr int common_multiple_hz = 600;
// Light that repeats this much faster than the display's highest rate is clearly not its frames.
constexpr double least_backlight_rate_ratio = 1.05;
// In cd/m2: DisplayHDR's lowest tier, less a tenth. SDR panels report 250 to 350, for their backlight's control.
constexpr double least_hdr_luminance = 360;

bool is_near(std::optional<double> rate_hz, double hz, double tolerance_hz) {
  return rate_hz && std::abs(round_to(*rate_hz, rate_decimals) - hz) <= tolerance_hz;
}

// Where a test was photographed more than once, all count. Photos that belong to no rate could be of any test.
template <typename Wanted>
std::vector<Check> photo_checks(const std::optional<BatchOutcome>& photos, const Wanted& is_wanted) {
  if (!photos) return {};
  if (photos->result.is_error) return checks_of(photos->result);
  std::vector<Check> checks;
  std::vector<Check> unplaced;
  for (std::size_t i = 0; i < photos->jobs.size(); ++i) {
    const Job& job = photos->jobs[i];
    const Result& part = photos->result.parts[i];
    const std::vector<Check> own = checks_of(part);
    if (is_wanted(job, part)) checks.insert(checks.end(), own.begin(), own.end());
    if (!job.rate_hz) unplaced = own;
  }
  if (checks.empty()) return unplaced;
  return checks;
}

std::vector<Check> jitter_checks(const std::optional<BatchOutcome>& photos, double hz) {
  return photo_checks(photos, [&](const Job& job, const Result&) {
    return job.test == Job::Test::jitter && is_near(job.rate_hz, hz, same_video_rate_hz);
  });
}

// A photo check is skipped where a file does not say enough for it, which is no gap in the test itself.
void decide_by_photos(MandateRow& row, std::vector<Check> checks) {
  std::erase_if(checks, [](const Check& check) {
    return check.status == Status::skipped && check.id != "difference" && check.id != "cadence" &&
           check.id != "dropped-frames";
  });
  decide_by(row, checks);
}

// Clause 8.3 tests at the range's highest rate, and at random rates across all of it.
bool is_framedrop_of_range(const Job& job, const Result& part, const std::optional<RefreshRange>& range) {
  if (job.test != Job::Test::framedrop) return false;
  if (!range) return true;
  const double tolerance_hz = adaptive_sync_cts.logos.refresh_rounding_hz;
  // Table 2-3 allows no drop at any rate within the range.
  const bool is_within = job.rate_hz <= range->max_hz + tolerance_hz &&
                         job.random_min_hz.value_or(job.rate_hz.value_or(0)) >= range->min_hz - tolerance_hz;
  if (is_within && part.verdict() == Verdict::fail) return true;
  if (!is_near(job.rate_hz, range->max_hz, tolerance_hz)) return false;
  return !job.random_min_hz || part.is_error || is_near(job.random_min_hz, range->min_hz, tolerance_hz);
}

MandateRow framedrop_row(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range, bool random) {
  MandateRow row{.id = "frame-drop-fixed",
                 .clause = adaptive_sync_cts.clause("Table 2-3 and 8.3"),
                 .finding = "no photo",
                 .remedy = evidence.words->photograph_framedrop(range, evidence.path_of())};
  if (random) row.id = "frame-drop-random";
  if (range && random) row.finding += fmt::format(" at {} to {} Hz", range->min_hz, range->max_hz);
  if (range && !random) row.finding += fmt::format(" at {} Hz", range->max_hz);
  const auto is_wanted = [&](const Job& job, const Result& part) {
    return job.random_min_hz.has_value() == random && is_framedrop_of_range(job, part, range);
  };
  decide_by_photos(row, photo_checks(evidence.photos, is_wanted));
  if (!range && row.outcome == MandateOutcome::met) {
    row.outcome = MandateOutcome::missing;
    row.finding = "no frame is dropped, but nothing says that the photo is at the display's own rates";
    row.remedy = "copy /sys/class/drm/CONNECTOR/edid to " + evidence.path_of("edid.bin");
  }
  return row;
}

// Even frames at both 24 and 25 fps show that the refresh rate follows the video's.
FrameFinding photographic_finding(const std::optional<BatchOutcome>& photos, const std::optional<RefreshRange>& range) {
  bool both_even = !range || range->max_hz % common_multiple_hz != 0;
  for (const double hz : {24, 25}) {
    const std::vector<Check> checks = jitter_checks(photos, hz);
    const auto has = [&](std::string_view id, Status status) {
      return std::ranges::any_of(checks, [&](const Check& check) { return check.id == id && check.status == status; });
    };
    if (has("cadence", Status::fail) && !has("reused-photos", Status::invalid)) return FrameFinding::fixed;
    MandateRow row;
    decide_by_photos(row, checks);
    both_even = both_even && row.outcome == MandateOutcome::met && has("cadence", Status::pass);
  }
  if (both_even) return FrameFinding::varies;
  return FrameFinding::not_visible;
}

std::string file_name_of(const FlickerMeasurement& sweep) { return text_of(path_from(sweep.file.path).filename()); }

// Either method is enough. `if_fixed` is the outcome where one shows a fixed rate and neither shows more. Even photos
// outweigh a sweep that looks fixed, since a backlight's pulses do that (clause 10.2).
void decide_variation(MandateRow& row, const std::vector<FlickerMeasurement>& sweeps, FrameFinding photographed,
                      const std::optional<RefreshRange>& range, MandateOutcome if_fixed) {
  const auto sweep_that = [&](FrameFinding finding) {
    return std::find_if(sweeps.begin(), sweeps.end(), [&](const FlickerMeasurement& sweep) {
      return sweep.problem.empty() && sweep.frames.finding == finding && !shows_only_backlight(sweep.frames, range);
    });
  };
  const auto varying = sweep_that(FrameFinding::varies);
  const auto fixed = sweep_that(FrameFinding::fixed);
  const auto spoiled = std::ranges::find_if(sweeps, [](const auto& sweep) { return !sweep.problem.empty(); });
  const char* even_photos = "24 and 25 fps are both even in the photos";
  if (varying != sweeps.end()) {
    row.outcome = MandateOutcome::met;
    row.finding = fmt::format("the frame rate moves between about {:.0f} and {:.0f} Hz in {}",
                              varying->frames.lowest_hz, varying->frames.highest_hz, file_name_of(*varying));
    if (photographed == FrameFinding::varies) {
      row.finding += fmt::format(", and {}", even_photos);
    } else if (fixed != sweeps.end()) {
      row.outcome = MandateOutcome::retake;
      row.finding += ", but stays fixed in " + file_name_of(*fixed);
    }
  } else if (photographed == FrameFinding::varies) {
    row.outcome = MandateOutcome::met;
    row.finding = even_photos;
  } else if (photographed == FrameFinding::fixed) {
    row.outcome = if_fixed;
    row.finding = "24 or 25 fps is uneven in the photos, as at a fixed refresh rate";
  } else if (fixed != sweeps.end()) {
    row.outcome = if_fixed;
    row.finding = "the frame period stays fixed during the sweep";
  } else if (spoiled != sweeps.end()) {
    row.outcome = MandateOutcome::retake;
    row.finding = spoiled->problem;
  } else if (!sweeps.empty()) {
    row.finding = "frames do not show in the sweep, and there are no sound 24 and 25 fps photos";
  }
}

// No other row judges the photos taken in HDR mode, so a sweep must not hide them.
void count_hdr_photos(MandateRow& row, const DisplayEvidence& evidence) {
  std::vector<Check> checks = jitter_checks(evidence.hdr_photos, 24);
  for (const Check& check : jitter_checks(evidence.hdr_photos, 25)) checks.push_back(check);
  MandateRow by_photos;
  decide_by_photos(by_photos, checks);
  // Photos that are only unusable take nothing from a sweep's proof.
  const bool adds_something = by_photos.outcome == MandateOutcome::failed ||
                              (by_photos.outcome == MandateOutcome::retake && row.outcome == MandateOutcome::missing);
  if (!adds_something || row.outcome >= MandateOutcome::retake) return;
  if (row.outcome == MandateOutcome::met)
    by_photos.finding = row.finding + ", but the photos fail: " + by_photos.finding;
  row.outcome = MandateOutcome::retake;
  row.finding = by_photos.finding;
}

// Clause 10.2 is only for displays that have an HDR mode. A laptop's graphics processor may decode HDR for its panel,
// whose EDID then gives a high luminance and no HDR curve (DisplayHDR CTS, sample C.1).
void waive_without_hdr_mode(MandateRow& row, const DisplayEvidence& evidence) {
  std::vector<Edid> edids = evidence.other_edids;
  if (evidence.edid) edids.push_back(*evidence.edid);
  bool is_open = edids.empty();
  bool has_hdr = evidence.declarations.hdr_mode == Answer::yes || evidence.hdr_sweep || evidence.hdr_photos ||
                 holds_any_file(evidence.folder / "displayhdr");
  for (const Edid& edid : edids) {
    has_hdr = has_hdr || edid.supports_pq || edid.supports_hlg;
    is_open =
        is_open || !edid.damage.empty() || (edid.max_luminance && edid.max_luminance->value >= least_hdr_luminance);
  }
  if (has_hdr) return;
  if (is_open && !evidence.declarations.hdr_mode) {
    row.remedy += ". If the display has no HDR mode, declare hdr-mode: no";
    return;
  }
  row.outcome = MandateOutcome::met;
  row.basis = MandateRow::Basis::reported;
  if (is_open) row.basis = MandateRow::Basis::declared;
  row.finding = "not needed: the display has no HDR mode";
}

}  // namespace

bool shows_only_backlight(const FramePeriods& frames, const std::optional<RefreshRange>& range) {
  return frames.finding == FrameFinding::fixed && range &&
         frames.lowest_hz > least_backlight_rate_ratio * range->max_hz;
}

MandateRows photo_rows(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range) {
  MandateRows rows;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    rows.push_back({.id = fmt::format("jitter-{}", rate.name),
                    .clause = adaptive_sync_cts.clause("Tables 2-1 and 2-3, and 9.5"),
                    .finding = "no pair of photos",
                    .remedy = evidence.words->photograph_jitter(rate, evidence.path_of())});
    decide_by_photos(rows.back(), jitter_checks(evidence.photos, rate.hz()));
  }
  rows.push_back(framedrop_row(evidence, range, false));
  rows.push_back(framedrop_row(evidence, range, true));
  return rows;
}

MandateRows variable_refresh_rows(const DisplayEvidence& evidence, const std::optional<RefreshRange>& range) {
  const char* nothing = "neither a sweep nor 24 and 25 fps photos";
  MandateRow sdr{.id = "adaptive-sync-works",
                 .clause = adaptive_sync_cts.clause("3.11"),
                 .finding = nothing,
                 .remedy = "with Adaptive-Sync on, record " + evidence.words->pattern("flicker-sine") + " as " +
                           evidence.path_of("flicker/flicker-sine.csv")};
  std::vector<FlickerMeasurement> sweeps = evidence.flicker;
  std::erase_if(sweeps, [](const FlickerMeasurement& measured) {
    return !measured.name.is_sweep() || measured.name.mandate().empty();
  });
  decide_variation(sdr, sweeps, photographic_finding(evidence.photos, range), range, MandateOutcome::retake);

  MandateRow hdr{.id = "adaptive-sync-in-hdr",
                 .clause = adaptive_sync_cts.clause("10.2"),
                 .finding = nothing,
                 .remedy = fmt::format("in HDR mode, record {} as {}, or put 24 and 25 fps jitter photos in {}",
                                       evidence.words->pattern("flicker-square"), evidence.path_of("hdr-sweep.csv"),
                                       evidence.path_of("hdr-jitter"))};
  decide_variation(hdr, evidence.hdr_sweeps(), photographic_finding(evidence.hdr_photos, range), range,
                   MandateOutcome::failed);
  count_hdr_photos(hdr, evidence);
  waive_without_hdr_mode(hdr, evidence);
  return {sdr, hdr};
}

std::vector<SetAside> photos_of_no_mandate(const DisplayEvidence& evidence) {
  std::vector<SetAside> photos;
  const auto add = [&](const std::optional<BatchOutcome>& batch, const auto& serves) {
    for (std::size_t i = 0; batch && i < batch->jobs.size(); ++i) {
      const Job& job = batch->jobs[i];
      const Result& part = batch->result.parts[i];
      if (job.files.empty() || serves(job, part)) continue;
      photos.push_back({job.files[0], fmt::format("{}: {}", part.title, name_of(part.verdict()))});
      if (part.verdict() != Verdict::pass) photos.back().could_decide = LogoFamily::adaptive_sync;
    }
  };
  add(evidence.photos, [&](const Job& job, const Result& part) {
    return (job.test == Job::Test::jitter && job.rate_hz) || is_framedrop_of_range(job, part, evidence.tested_range);
  });
  add(evidence.hdr_photos, [](const Job& job, const Result&) {
    return job.test == Job::Test::jitter &&
           (is_near(job.rate_hz, 24, same_video_rate_hz) || is_near(job.rate_hz, 25, same_video_rate_hz));
  });
  return photos;
}

}  // namespace screenproof
