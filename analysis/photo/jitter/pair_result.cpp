#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/jitter/figures.hpp"
#include "analysis/photo/jitter/pair_evidence.hpp"
#include "analysis/photo/photo_facts.hpp"
#include "analysis/photo/pictures.hpp"

namespace screenproof {
namespace {

void add_fields(const JitterMeasurement& measurement, Result& result) {
  Value::Array zones;
  for (std::size_t zone = 0; zone < measurement.differences.deltas.size(); ++zone) {
    const std::optional<double> delta = measurement.differences.deltas[zone];
    const auto both = [&](Milliseconds FrameDuration::*member) -> Value {
      if (!delta) return {};
      const auto of = [&](std::size_t photo) {
        return round_to(((*measurement.durations[photo][zone]).*member).count(), 3);
      };
      return Value::Array{of(0), of(1)};
    };
    zones.emplace_back(Value::Object{{"delta", delta ? Value(round_to(*delta, 2) + 0.0) : Value()},
                                     {"duration_ms", both(&FrameDuration::value)},
                                     {"uncertainty_ms", both(&FrameDuration::uncertainty)}});
  }
  result.fields.set("gain", round_to(measurement.differences.gain, 4));
  result.fields.set("zones", std::move(zones));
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
    cadence = cadence_check(evidence.measurement->cadence, options.rate);
  }
  std::vector<Check> checks{difference.front(), cadence};
  checks.insert(checks.end(), difference.begin() + 1, difference.end());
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

Result jitter_result(const PairEvidence& evidence, const JitterOptions& options) {
  const VideoRate& rate = options.rate;
  Result result{.test = "jitter", .title = fmt::format("Jitter at {} fps", rate.name)};
  if (options.difference_only) result.message = difference_only_note;
  const std::vector<Check> of_the_photos = evidence_checks(evidence, options);
  result.checks = display_checks(evidence, of_the_photos, options);
  result.checks.insert(result.checks.end(), of_the_photos.begin(), of_the_photos.end());
  result.premises = jitter_premises(evidence, result.checks, options);
  result.figures = figures_of(evidence, options, any_invalid(result.checks));

  Value::Array photos;
  for (const MeasuredPhoto* photo : evidence.photos) {
    result.simulated = result.simulated || photo->located.photo.settings.simulated();
    result.inputs.push_back(photo->located.photo.file);
    photos.push_back(photo_facts(photo->located));
  }
  result.fields = Value::Object{
      {"rate", round_to(rate.hz(), 3)}, {"columns", rate.grid().columns}, {"rows", rate.grid().rows}, {"gain", {}},
      {"recommended_iso", {}},          {"photos", std::move(photos)},    {"zones", Value::Array{}}};
  if (evidence.measurement) add_fields(*evidence.measurement, result);
  const std::optional<GrayLevel> gray = gray_level_of(evidence);
  if (gray && !gray->is_usable()) result.fields.set("recommended_iso", gray->better_iso());
  return result;
}

}  // namespace screenproof
