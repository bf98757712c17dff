#include "analysis/photo/jitter/set_brightness.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/desaturate.hpp"

namespace screenproof {
namespace {

// All in log light. The nearest rates that can be told apart are 0.18 apart, and exposures repeat to about 0.03.
constexpr double repeatability = 0.11;
constexpr double least_rate_difference = 0.15;
// Stray light does not fall with the rate, so zones dim a little less than the model says.
constexpr double doubt_per_rate_difference = 0.12;
// A camera's tone curve stretches or flattens a difference in exposure.
constexpr double doubt_per_exposure_difference = 0.3;

}  // namespace

std::optional<PairBrightness> pair_brightness(PhotoPair photos, const VideoRate& rate) {
  // Below this, many cameras record at their base ISO and only render darker.
  constexpr double lowest_true_iso = 100;
  constexpr double exposure_tolerance = 0.03;
  std::vector<double> lights;
  const Photo& first = photos[0]->survey.photo;
  for (const MeasuredPhoto* photo : photos) {
    const CameraSettings& settings = photo->survey.photo.settings;
    if (!photo->zoned || !photo->zoned->lost_zones.empty() || settings.iso.value_or(0) < lowest_true_iso) return {};
    if (settings.iso != first.settings.iso || settings.f_number != first.settings.f_number) return {};
    if (std::abs(settings.exposure.value_or(photo_exposure) / photo_exposure - 1) > exposure_tolerance) return {};
    const std::vector<double> levels = known_values(photo->zoned->levels);
    if (2 * levels.size() < photo->zoned->levels.size()) return {};
    for (const double level : levels) lights.push_back(light_of_code(level));
  }
  const double f_number = first.settings.f_number.value_or(photo_f_number);
  if (!(mean(lights) > 0) || !(f_number > 0)) return {};
  return PairBrightness{rate.hz(), mean(lights), *first.settings.iso / (f_number * f_number), first.tone_curve_known};
}

RateByBrightness rate_by_brightness(const PairBrightness& own, std::span<const PairBrightness> others) {
  double weight_for = 0;
  double weight_against = 0;
  bool agrees_with_another_rate = false;
  std::vector<double> excesses;
  for (const PairBrightness& other : others) {
    // More pairs at the same rate may have been filed wrongly together.
    if (other.rate_hz == own.rate_hz) continue;
    const double rate_difference = std::log(own.rate_hz / other.rate_hz);
    const double expected = std::log(own.sensitivity / other.sensitivity) - rate_difference;
    const double excess = std::log(own.light / other.light) - expected;
    double tolerance = repeatability + doubt_per_rate_difference * std::abs(rate_difference);
    if (!own.tone_curve_known) tolerance += doubt_per_exposure_difference * std::abs(expected);
    excesses.push_back(excess);
    if (std::abs(excess) > tolerance) {
      weight_against += 1 / (tolerance * tolerance);
      continue;
    }
    weight_for += 1 / (tolerance * tolerance);
    // Had both run at one rate, they would differ by the whole difference of the rates.
    agrees_with_another_rate =
        agrees_with_another_rate || std::abs(rate_difference) > std::max(least_rate_difference, tolerance);
  }
  if (excesses.empty()) return {Basis::stated, own.rate_hz};
  const double apparent_hz = own.rate_hz * std::exp(-median(excesses));
  if (weight_against > weight_for) return {Basis::contradicted, apparent_hz};
  return {agrees_with_another_rate ? Basis::measured : Basis::stated, apparent_hz};
}

}  // namespace screenproof
