#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/photo/checks/light_levels.hpp"
#include "analysis/photo/jitter/pair_evidence.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

bool has_status(std::span<const Check> checks, std::string_view id, Status status) {
  return std::any_of(checks.begin(), checks.end(),
                     [&](const Check& check) { return check.id == id && check.status == status; });
}

Premise rate_premise(const PairEvidence& evidence, std::span<const Check> checks, const VideoRate& rate) {
  const std::string claim = fmt::format("The pattern ran at {} fps", rate.name);
  if (has_status(checks, "rate", Status::invalid)) {
    return {"rate", Basis::contradicted, fmt::format("The photos do not fit a pattern at {} fps.", rate.name)};
  }
  if (evidence.measurement->shows_only_this_grid) {
    return {"rate", Basis::measured,
            claim + ": the photos show its grid. A fractional rate and its whole one share that grid."};
  }
  if (evidence.brightness.basis == Basis::measured) {
    return {"rate", Basis::measured,
            claim + ": its brightness fits the display's other pairs. That cannot tell rates within a fifth apart."};
  }
  return {"rate", Basis::stated, claim + ". This is taken on your word: even frames look the same at any rate."};
}

Premise motion_premise(const PairEvidence& evidence) {
  const JitterMeasurement& measurement = *evidence.measurement;
  if (measurement.shows_boxes || measurement.other_grid || !measurement.cadence.lost_zones[0].empty()) {
    return {"motion", Basis::measured, "The box moved: single boxes show in the photos."};
  }
  if (evidence.brightness.basis == Basis::measured) {
    return {"motion", Basis::measured,
            "The box moved: the screen dims as the rate rises, which a still one would not."};
  }
  return {"motion", Basis::stated,
          "The box moved. This is taken on your word: a still gray screen gives the same photos as even frames."};
}

Premise one_second_premise(const PairEvidence& evidence, std::span<const Check> checks) {
  if (has_status(checks, "exposure", Status::invalid)) {
    return {"exposure", Basis::contradicted, "The shutter was not open for one second."};
  }
  if (evidence.photos[0]->located.photo.settings.exposure && evidence.photos[1]->located.photo.settings.exposure) {
    return {"exposure", Basis::measured,
            "The shutter was open for one second: the files say so, and no stretch of the pattern is dark or doubled."};
  }
  return {
      "exposure", Basis::stated,
      "The shutter was open for one second. This is taken on your word: the files do not say, and exactly two would "
      "look the same."};
}

Premise separate_exposures_premise(const PairEvidence& evidence, std::span<const Check> checks) {
  if (has_status(checks, "distinct-photos", Status::invalid)) {
    return {"two-exposures", Basis::contradicted, "The two files are one exposure."};
  }
  const std::optional<Seconds> first = evidence.photos[0]->located.photo.settings.taken_at;
  const std::optional<Seconds> second = evidence.photos[1]->located.photo.settings.taken_at;
  if (first && second && std::chrono::abs(*first - *second) >= adaptive_sync_cts.photos.exposure) {
    return {"two-exposures", Basis::measured, "The files are two exposures: their times and their grain differ."};
  }
  return {
      "two-exposures", Basis::stated,
      "The files are two exposures. This is taken on your word: their grain differs, but their times do not show it."};
}

Premise stray_light_premise(const StrayLight& stray) {
  const std::string amount = fmt::format("Leakage, reflection and flare are {:.0f}% ± {:.0f}% of a zone's light",
                                         100 * stray.part, 100 * stray.doubt);
  if (stray.is_measured) return {"stray-light", Basis::measured, amount + ", and the durations allow for that."};
  return {
      "stray-light", Basis::stated,
      amount + ", if the screen mirrors no more light than its darkest surround shows. The durations allow for that."};
}

std::optional<Premise> panel_premise(const PairEvidence& evidence, const JitterOptions& options) {
  const CadenceEvidence& cadence = evidence.measurement->cadence;
  if (options.difference_only) return std::nullopt;
  if (cadence_finding(cadence, options.rate) == CadenceFinding::fixed_step) {
    return Premise{"mura", Basis::unknown, "Nothing shows whether the steps between boxes are timing or the panel's."};
  }
  if (!cadence.is_flattened) return std::nullopt;
  if (evidence.reference_photos > 0) {
    return Premise{"mura", Basis::measured,
                   fmt::format("The panel's and the room's own pattern is taken out, as {} of other rates show it.",
                               counted(evidence.reference_photos, "photo"))};
  }
  return Premise{
      "mura", Basis::stated,
      "The panel's and the room's own pattern is taken out by the flat. That it shows a still gray is taken on "
      "your word."};
}

}  // namespace

std::vector<Premise> jitter_premises(const PairEvidence& evidence, std::span<const Check> checks,
                                     const JitterOptions& options) {
  const LocatedPhoto& first = evidence.photos[0]->located;
  const LocatedPhoto& second = evidence.photos[1]->located;
  std::vector<Premise> premises{weaker_of(screen_premise(first), screen_premise(second))};
  if (!evidence.measurement) return premises;
  premises.insert(premises.end(), {rate_premise(evidence, checks, options.rate), motion_premise(evidence),
                                   one_second_premise(evidence, checks), separate_exposures_premise(evidence, checks),
                                   weaker_of(light_premise(first.photo), light_premise(second.photo)),
                                   stray_light_premise(evidence.measurement->stray_light)});
  if (const std::optional<Premise> panel = panel_premise(evidence, options)) premises.push_back(*panel);
  return premises;
}

}  // namespace screenproof
