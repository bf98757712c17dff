#pragma once

#include "analysis/deprecated.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use measure_rise_recording and judge_rise_recording")
inline Result analyse_rise_time(const Waveform& waveform, bool true_black) {
  return judge_rise_recording(measure_rise_recording(waveform), true_black);
}

}  // namespace screenproof
