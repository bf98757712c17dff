

#include <algorithm>

#include "analysis/photo/jitter/figures.hpp"
#include "analysis/photo/jitter/pair_evidence.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "analysis/photo/pictures.hpp"

namespace screenproof {
namespace {

std::vector<std::optional<JitterZone>> measured_zones(const JitterMeasurement& measurement) {
  std::vector<std::optional<JitterZone>> zones(measurement.differences.deltas.size());
  for (std::size_t zone = 0; zone < zones.size(); ++zone) {
    const std::optional<double> delta = measurement.differences.deltas[zone];
    if (!delta) continue;
    const FrameDuration& a = *measurement.durations[0][zone];
    const FrameDuration& b = *measurement.durations[1][zone];
    zones[zone] = JitterZone{*delta, {a.value, b.value}, {a.uncertainty, b.uncertainty}};
  }
  return zones;
}

// Black boxes prove themselves in one photo, however it is exposed or focused, once the grid is known to be right.
bool shows_lost_frames(const PairEvidence& evidence, std::span<const Check> checks, const VideoRate& rate) {
  if (!evidence.measurement) return false;
  const bool grid_is_in_doubt = std::any_of(checks.begin(), checks.end(), [](const Check& check) {
    return check.status == Status::invalid && (check.id == "framing" || check.id == "shape" || check.id == "shake" ||
                                               check.id == "rate" || check.id == "exposure");
  });
  return !grid_is_in_doubt && cadence_finding(evidence.measurement->cadence, rate) == CadenceFinding::lost_frames;
}

// `difference` and `cadence`, and a `rounding` warning where there is one.
std::vector<Check> display_checks(const PairEvidence& evidence, std::span<const Check> of_the_photos,
                                  const JitterOptions& options) {
  const bool usable = evidence.measurement && !any_invalid(of_the_photos);
  std::vector<Check> difference{skipped_check("difference", "Table 9-2")};
  if (usable) difference = difference_checks(evidence.measurement->differences, delta_limit_of(evidence, options.rate));
  Check cadence = skipped_check("cadence", "Table 2-1");
  if (options.difference_only) {
    cadence.message = "left out, as asked";
  } else if (usable || shows_lost_frames(evidence, of_the_photos, options.rate)) {
    cadence = judge_cadence(evidence.measurement->cadence, options.rate);
  }
  std::vector<Check> checks{difference.front(), cadence};
  if (difference.size() > 1) checks.push_back(difference.back());
  return checks;
}

std::vector<Figure> figures_of(const PairEvidence& evidence, const JitterOptions& options, bool is_refused) {
  const std::optional<JitterMeasurement>& measurement = evidence.measurement;
  const LocatedPhoto& first = evidence.photos[0]->located;
  const LocatedPhoto& second = evidence.photos[1]->located;
  const int limit = delta_limit_of(evidence, options.rate);
  std::vector<Figure> figures;
  if (measurement && options.with_pictures) figures = jitter_pictures(*measurement, *first.screen.view, limit);
  if (measurement) figures.push_back(zone_grid_figure(*measurement, limit));
  if (!options.with_pictures) return figures;
  if (measurement) figures.push_back(durations_figure(*measurement, options.rate));
  figures.push_back(found_grid_figure(first, options.rate.grid(), "grid-a"));
  if (is_refused) figures.push_back(found_grid_figure(second, options.rate.grid(), "grid-b"));
  if (measurement) figures.push_back(zones_table(*measurement, limit));
  figures.push_back(camera_settings_figure(std::array{first, second}));
  return figures;
}

}  // namespace

JitterOutcome judge_jitter_evidence(const PairEvidence& evidence, const JitterOptions& options) {
  JitterOutcome outcome{.rate = options.rate, .difference_only = options.difference_only};
  PhotoFindings& findings = outcome.findings;
  const std::vector<Check> of_the_photos = evidence_checks(evidence, options);
  findings.checks = display_checks(evidence, of_the_photos, options);
  for (const Check& check : of_the_photos) findings.checks.push_back(check);
  findings.premises = jitter_premises(evidence, findings.checks, options);
  for (const MeasuredPhoto* photo : evidence.photos) findings.photos.push_back(record_of(photo->located));
  const std::optional<GrayLevel> gray = gray_level_of(evidence);
  if (gray && !gray->is_usable()) findings.recommended_iso = gray->better_iso();
  if (evidence.measurement) {
    outcome.gain = evidence.measurement->differences.gain;
    outcome.zones = measured_zones(*evidence.measurement);
  }
  outcome.figures = figures_of(evidence, options, any_invalid(findings.checks));
  return outcome;
}

}  // namespace screenproof
