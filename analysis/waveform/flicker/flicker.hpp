#pragma once

// Adaptive-Sync Display CTS r1.1 clause 6.4, for any number of recordings. Each is one test at one position.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/flicker/frame_period.hpp"
#include "analysis/waveform/flicker/spectrum.hpp"

namespace screenproof {

// What a recording's name says: "flicker-24-upper-left.csv" is the test "24" at the position "upper-left".
struct FlickerName {
  std::string test;
  std::string position = "center";

  bool at_centre() const { return position == "center"; }
  // A zigzag, sine or square sweep, whose frame period must be seen to vary.
  bool is_sweep() const;
};
FlickerName flicker_name_of(const Path& path);

struct FlickerMeasurement {
  InputFile file;
  FlickerName name;
  bool simulated = false;
  std::string problem;  // Why the recording cannot be trusted. If there is one, the rest is empty.
  double level_db = 0;  // The mean of the first ten windows.
  double frequency_hz = 0;
  double worst_stretch_db = 0;  // The highest mean of any ten windows in a row.
  double iec_amplitude_percent = 0;
  double iec_frequency_hz = 0;
  FlickerSpectrum spectrum;
  FramePeriods frames;
};

// The mean of a recording of the covered probe. Throws an InputError unless it has the unit of `lit`.
double dark_level(const Waveform& dark, const Waveform& lit);
// `dark` is the probe's reading without light, in the recording's unit.
FlickerMeasurement measure_flicker(const Waveform& waveform, double dark = 0);
// The test `flicker`. With `all_sweeps`, every recording counts as a sweep whatever its name.
Result judge_flicker(const std::vector<FlickerMeasurement>& measurements, bool all_sweeps = false);
std::vector<Figure> flicker_figures(const std::vector<FlickerMeasurement>& measurements);

}  // namespace screenproof
