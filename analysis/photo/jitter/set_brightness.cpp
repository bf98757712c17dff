#include "analysis/photo/jitter/set_brightness.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/desaturate.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// All in log light. The nearest rates that can be told apart are 0.18 apart, and exposures repeat to about 0.03.
constexpr double repeatability = 0.11;
constexpr double least_rate_difference = 0.15;
// Stray light does not fall with the rate, so zones dim a little less than the model says.
constexpr double doubt_per_rate_difference = 0.12;
// A camera's tone curve stretches or flattens a difference in exposure.
constexpr double doubt_per_exposure_difference = 0.3;

// Below ISO 100, many cameras record at their base ISO and only render darker. A RAW file's light then lies anywhere
// between the two.
PairBrightness with_doubt_of_low_iso(PairBrightness brightness, double iso) {
  constexpr double usual_base_iso = 100;
  if (iso >= usual_base_iso) return brightness;
  brightness.sensitivity_doubt = std::log(usual_base_iso / iso) / 2;
  brightness.sensitivity *= std::exp(brightness.sensitivity_doubt);
  return brightness;
}

}  // namespace

std::optional<PairBrightness> pair_brightness(PhotoPair photos, const VideoRate& rate) {
  constexpr double exposure_tolerance = 0.03;
  std::vector<double> lights;
  const Photo& first = photos[0]->located.photo;
  for (const MeasuredPhoto* photo : photos) {
    const CameraSettings& settings = photo->located.photo.settings;
    if (!photo->zoned || !photo->zoned->lost_zones.empty() || !(settings.iso.value_or(0) > 0)) return {};
    if (settings.iso != first.settings.iso || settings.f_number != first.settings.f_number) return {};
    if (std::abs(settings.exposure.value_or(adaptive_sync_cts.photos.exposure) / adaptive_sync_cts.photos.exposure -
                 1) > exposure_tolerance)
      return {};
    const std::vector<double> levels = known_values(photo->zoned->levels);
    if (2 * levels.size() < photo->zoned->levels.size()) return {};
    for (const double level : levels) lights.push_back(light_of_code(level));
  }
  const double f_number = first.settings.f_number.value_or(adaptive_sync_cts.photos.f_number);
  if (!(mean(lights) > 0) || !(f_number > 0)) return {};
  const double iso = *first.settings.iso;
  const PairBrightness brightness{rate.hz(), mean(lights), iso / (f_number * f_number), first.tone_curve_known};
  if (first.tone_curve_known) return with_doubt_of_low_iso(brightness, iso);
  return brightness;
}

RateByBrightness rate_by_brightness(const PairBrightness& own, std::span<const PairBrightness> others) {
  double weight_for = 0;
  double weight_brighter = 0;
  double weight_darker = 0;
  // Of the pairs whose rates can be told from this one's: those that fit the two rates, and those that fit one alone.
  int fit_their_rates = 0;
  int fit_one_rate = 0;
  std::vector<double> excesses;
  for (const PairBrightness& other : others) {
    // More pairs at the same rate may have been filed wrongly together.
    if (other.rate_hz == own.rate_hz) continue;
    const double rate_difference = std::log(own.rate_hz / other.rate_hz);
    const double expected = std::log(own.sensitivity / other.sensitivity) - rate_difference;
    const double excess = std::log(own.light / other.light) - expected;
    double tolerance = repeatability + doubt_per_rate_difference * std::abs(rate_difference);
    if (!own.tone_curve_known) tolerance += doubt_per_exposure_difference * std::abs(expected);
    // One ISO setting gives one sensitivity, whatever that is.
    if (own.sensitivity != other.sensitivity) tolerance += own.sensitivity_doubt + other.sensitivity_doubt;
    excesses.push_back(excess);
    if (std::abs(excess) > tolerance) {
      if (std::abs(excess - rate_difference) < repeatability) ++fit_one_rate;
      const double weight_against = 1 / (tolerance * tolerance);
      if (excess > 0) {
        weight_brighter += weight_against;
      } else {
        weight_darker += weight_against;
      }
      continue;
    }
    weight_for += 1 / (tolerance * tolerance);
    // Had both run at one rate, they would differ by the whole difference of the rates.
    if (std::abs(rate_difference) > std::max(least_rate_difference, tolerance)) ++fit_their_rates;
  }
  if (excesses.empty()) return {Basis::stated, own.rate_hz};
  const double apparent_hz = own.rate_hz * std::exp(-median(excesses));
  // Pairs that disagree with this one in opposite ways speak against each other.
  const bool is_outvoted = std::abs(weight_brighter - weight_darker) > weight_for;
  if (is_outvoted && std::abs(median(excesses)) > repeatability) return {Basis::contradicted, apparent_hz};
  // The pattern's rate was never changed, so near rates agree with this one for no good reason.
  if (fit_one_rate > std::max(1, fit_their_rates)) return {Basis::contradicted, apparent_hz};
  if (fit_their_rates > fit_one_rate) return {Basis::measured, apparent_hz};
  return {Basis::stated, apparent_hz};
}

double stray_part_by_brightness(const PairBrightness& own, std::span<const PairBrightness> others) {
  constexpr double least_rate_ratio = 1.5;
  constexpr double most_sensitivity_doubt = 0.015;  // Half of how well exposures repeat.
  // Light x rate is white x (1 + stray x rate), so any two distant rates give the stray light.
  std::vector<PairBrightness> all(others.begin(), others.end());
  all.push_back(own);
  std::erase_if(all, [](const PairBrightness& pair) { return pair.sensitivity_doubt > most_sensitivity_doubt; });
  std::vector<double> strays_per_hz;
  for (const PairBrightness& low : all) {
    for (const PairBrightness& high : all) {
      if (high.rate_hz < least_rate_ratio * low.rate_hz) continue;
      const double ratio = (high.light * high.rate_hz / high.sensitivity) / (low.light * low.rate_hz / low.sensitivity);
      if (high.rate_hz > ratio * low.rate_hz)
        strays_per_hz.push_back((ratio - 1) / (high.rate_hz - ratio * low.rate_hz));
    }
  }
  // Fewer could all hang on one misfiled pair.
  constexpr std::size_t least_comparisons = 4;
  if (strays_per_hz.size() < least_comparisons) return 0;
  const double over_box = std::max(0.0, median(strays_per_hz)) * own.rate_hz;
  return over_box / (1 + over_box);
}

}  // namespace screenproof
