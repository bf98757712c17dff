#pragma once

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.clause")
inline std::string adaptive_sync_clause(std::string_view part) { return adaptive_sync_1_1.clause(part); }

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.jitter.rates")
constexpr std::array<VideoRate, 10> video_rates = adaptive_sync_1_1.jitter.rates;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.photos.exposure")
constexpr Seconds photo_exposure = adaptive_sync_1_1.photos.exposure;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.photos.f_number")
constexpr double photo_f_number = adaptive_sync_1_1.photos.f_number;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.photos.gamma")
constexpr double photo_gamma = adaptive_sync_1_1.photos.gamma;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.photos.lowest_gray_level")
constexpr double lowest_gray_level = adaptive_sync_1_1.photos.lowest_gray_level;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.photos.highest_gray_level")
constexpr double highest_gray_level = adaptive_sync_1_1.photos.highest_gray_level;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.photos.typical_gray_level")
constexpr double typical_gray_level = adaptive_sync_1_1.photos.typical_gray_level;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.jitter.tolerance")
constexpr Milliseconds frame_jitter_tolerance = adaptive_sync_1_1.jitter.tolerance;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.jitter.zones_allowed_over_limit")
constexpr int zones_allowed_over_limit = adaptive_sync_1_1.jitter.zones_allowed_over_limit;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.failing_delta")
inline int failing_delta(double gray_level, const VideoRate& rate) {
  return adaptive_sync_1_1.failing_delta(gray_level, rate);
}

}  // namespace screenproof
