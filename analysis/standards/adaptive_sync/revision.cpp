#include "analysis/standards/adaptive_sync/revision.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/colour.hpp"
#include "analysis/standards/weighting.hpp"

namespace screenproof {

std::string AdaptiveSyncRevision::clause(std::string_view part) const {
  return std::string(citation) + " " + std::string(part);
}

int AdaptiveSyncRevision::failing_delta(double gray_level, const VideoRate& rate) const {
  // An editor shows whole code values, so 149.7 is read as 150.
  const double shown = std::clamp(std::round(gray_level), photos.lowest_gray_level, photos.highest_gray_level);
  const double levels_per_row =
      (photos.highest_gray_level - photos.lowest_gray_level) / static_cast<double>(jitter.failing_deltas.size() - 1);
  const auto row = static_cast<std::size_t>((shown - photos.lowest_gray_level) / levels_per_row);
  const auto column = std::ranges::find(jitter.column_rates_hz, rate.whole_hz) - jitter.column_rates_hz.begin();
  return jitter.failing_deltas.at(row).at(column);
}

double AdaptiveSyncRevision::flicker_weight(double hz) const { return weight_at(flicker.weights, hz); }

std::optional<double> AdaptiveSyncRevision::delta_pq_tolerance(std::size_t from, std::size_t to) const {
  const int tolerance = gray_to_gray.delta_pq_tolerances.at(from).at(to);
  if (tolerance == 0) return std::nullopt;
  return tolerance;
}

std::optional<VideoRate> video_rate_near(double hz) {
  // 23.98 is 0.004 from its rate, and 0.02 from 24.
  constexpr double rounding_hz = 0.008;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    if (std::abs(hz - rate.hz()) <= rounding_hz) return rate;
  }
  return std::nullopt;
}

double ten_bit_pq(double luminance) { return 1023 * pq_from_luminance(std::max(0.0, luminance)); }

double gray_luminance(int code, double gamma) {
  const AdaptiveSyncRevision::GrayToGray& test = adaptive_sync_cts.gray_to_gray;
  return test.reference_luminance * std::pow(1.0 * code / test.codes[test.reference_level], gamma);
}

}  // namespace screenproof
