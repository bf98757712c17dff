#pragma once

namespace screenproof {

SCREENPROOF_DEPRECATED("use judge_cadence")
inline Check cadence_check(const std::array<FrameDurations, 2>& photos, const VideoRate& rate,
                           bool tone_curve_unknown) {
  return judge_cadence({.durations = photos, .tone_curve_unknown = tone_curve_unknown}, rate);
}

}  // namespace screenproof
