#pragma once

// IEC 61747-30-4 clauses 6.1.5 (flicker) and 6.1.6 (judder). Neither has a limit, so no check passes or
// fails. Each function returns checks, figures, inputs and `simulated`, for the caller to merge.

#include <optional>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

// The checks `flicker-amplitude` (%) and `flicker-frequency` (Hz).
Result analyse_iec_flicker(const Waveform& waveform);

struct JudderOptions {
  double criterion = 0.05;  // The luminance variation f_j above which a pulse counts. The standard leaves it open.
  double refresh_hz = 60;   // The light is averaged over each frame.
  // For the report, as the standard asks. Without the speed, a recording counts as one screen.
  std::optional<double> screens_per_second;
  std::optional<double> bar_width;  // As a fraction of the screen.
};

// Each file has two channels: the probe on the moving bar's centre, then the one beside it. A brighter first channel
// makes it a white bar, a darker one a black bar. The check is `judder`: pulses per screen, white and black summed.
// With fewer than three screens of either, `judder-repeats` is added as `incomplete`.
Result analyse_judder(const std::vector<Path>& files, const JudderOptions& options = {},
                      const WaveformOptions& reading = {});

}  // namespace screenproof
