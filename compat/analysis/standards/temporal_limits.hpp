#pragma once

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker.limit_db")
constexpr double flicker_limit_db = adaptive_sync_1_1.flicker.limit_db;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker.five_positions_db")
constexpr double flicker_five_positions_db = adaptive_sync_1_1.flicker.five_positions_db;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker.window")
constexpr Seconds flicker_window = adaptive_sync_1_1.flicker.window;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker.repeats")
constexpr std::size_t flicker_repeats = adaptive_sync_1_1.flicker.repeats;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker.lowest_hz")
constexpr double flicker_lowest_hz = adaptive_sync_1_1.flicker.lowest_hz;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker.highest_hz")
constexpr double flicker_highest_hz = adaptive_sync_1_1.flicker.highest_hz;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.flicker_weight")
inline double flicker_weight(double hz) { return adaptive_sync_1_1.flicker_weight(hz); }

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.codes")
constexpr std::array<int, 9> gray_to_gray_codes = adaptive_sync_1_1.gray_to_gray.codes;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.limit")
constexpr Milliseconds gray_to_gray_limit = adaptive_sync_1_1.gray_to_gray.limit;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.hold")
constexpr Milliseconds gray_to_gray_hold = adaptive_sync_1_1.gray_to_gray.hold;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.repeats")
constexpr std::size_t gray_to_gray_repeats = adaptive_sync_1_1.gray_to_gray.repeats;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.sample_rate_hz")
constexpr double gray_to_gray_sample_rate_hz = adaptive_sync_1_1.gray_to_gray.sample_rate_hz;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.reference_level")
constexpr std::size_t reference_gray_level = adaptive_sync_1_1.gray_to_gray.reference_level;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.reference_luminance")
constexpr double reference_gray_luminance = adaptive_sync_1_1.gray_to_gray.reference_luminance;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.gray_to_gray.reference_tolerance")
constexpr double reference_gray_tolerance = adaptive_sync_1_1.gray_to_gray.reference_tolerance;

SCREENPROOF_DEPRECATED("use adaptive_sync_cts.delta_pq_tolerance")
inline std::optional<double> delta_pq_tolerance(std::size_t from, std::size_t to) {
  return adaptive_sync_1_1.delta_pq_tolerance(from, to);
}

// DisplayHDR's revision is not a constant expression, so these repeat its values.
SCREENPROOF_DEPRECATED("use displayhdr_revision().rise_time.limit")
constexpr Milliseconds rise_time_limit = Milliseconds(133);

SCREENPROOF_DEPRECATED("use displayhdr_revision().rise_time.true_black_limit")
constexpr Milliseconds true_black_rise_time_limit = Milliseconds(33);

SCREENPROOF_DEPRECATED("use displayhdr_revision().rise_time.repeats")
constexpr std::size_t rise_time_repeats = 5;

SCREENPROOF_DEPRECATED("use displayhdr_revision().rise_time.sample_rate_hz")
constexpr double rise_time_sample_rate_hz = 1000;

SCREENPROOF_DEPRECATED("use iec_2016::sample_rate_hz")
constexpr double iec_sample_rate_hz = iec_2016::sample_rate_hz;

using iec_2016::temporal_contrast_sensitivity;

}  // namespace screenproof
