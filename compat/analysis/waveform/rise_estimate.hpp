#pragma once

#include "analysis/deprecated.hpp"
#include "analysis/waveform/rise_time/rise_estimate.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use measure_rise_video and judge_rise_video")
inline Result estimate_rise_time(const Path& folder, double frame_rate_hz, bool true_black) {
  return judge_rise_video(measure_rise_video(folder, frame_rate_hz), true_black);
}

SCREENPROOF_DEPRECATED("use rise_lengths_in_frames")
inline std::vector<double> frames_to_rise(std::span<const double> light) { return rise_lengths_in_frames(light); }

}  // namespace screenproof
