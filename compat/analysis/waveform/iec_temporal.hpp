#pragma once

#include "analysis/deprecated.hpp"
#include "analysis/waveform/iec/iec_temporal.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use measure_iec_flicker and judge_iec_flicker")
inline Result analyse_iec_flicker(const Waveform& waveform) { return judge_iec_flicker(measure_iec_flicker(waveform)); }

SCREENPROOF_DEPRECATED("use measure_judder and judge_judder")
inline Result analyse_judder(const std::vector<Path>& files, const JudderOptions& options = {},
                             const WaveformOptions& reading = {}) {
  return judge_judder(measure_judder(files, options, reading), options);
}

}  // namespace screenproof
