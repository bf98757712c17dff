#pragma once

// Adaptive-Sync Display CTS r1.1 clause 6.4, for any number of recordings. Each is one test at one position.
//
// Flicker is the strongest ripple in the light, as a share of the mean and weighted for the eye. So the samples must
// be proportional to light once the dark level is taken off: an offset that stays in them moves the result, and
// can seldom be seen in the recording. The display shows one gray throughout, and the probe does not move.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "analysis/waveform/flicker/frame_period.hpp"
#include "analysis/waveform/flicker/frame_signs.hpp"
#include "analysis/waveform/flicker/spectrum.hpp"

namespace screenproof {

// Clause 6.4.1: halfway from the centre to each corner.
constexpr std::array<const char*, 4> flicker_outer_positions{"upper-left", "upper-right", "lower-left", "lower-right"};

// What a recording's name says: "flicker-24-upper-left.csv" is the test "24" at the position "upper-left".
struct FlickerName {
  std::string test;
  std::string position = "center";

  bool at_centre() const { return position == "center"; }
  // A zigzag, sine or square sweep, whose frame period must be seen to vary.
  bool is_sweep() const;
  // Every pattern of clause 6.3 that whole words of `test` name: "23.976" to "60", "min", "zigzag", "sine", "square"
  // and "random". Numbers and "min" beside a sweep or "random" are its range.
  std::vector<std::string> patterns() const;
  // The one mandate that the recording serves. Empty where the name has no pattern, or several.
  std::string mandate() const;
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
  FrameSigns frame_signs;
  std::optional<double> luminance;       // The mean in cd/m2, from a calibrated probe.
  double dark = 0;                       // What was taken off the samples.
  std::string beat;                      // Why `level_db` may be too high, though within the limit; usually empty.
  std::string left_out;                  // What the file holds beside the samples that were judged; usually empty.
  std::optional<double> long_window_db;  // With windows that hold a whole cycle of any sweep.
  std::string caution;    // Why the samples may not be the display's light, though nothing proves it; usually empty.
  double mean_light = 0;  // In the recording's unit, less `dark`.
  bool is_featureless = false;  // Noise and hum on a steady level.
};

// The mean of a recording of the covered probe. Throws an InputError unless it has the unit of `lit`.
double dark_level(const Waveform& dark, const Waveform& lit);
// `dark` is the probe's reading without light, in the recording's unit.
FlickerMeasurement measure_flicker(const Waveform& waveform, double dark = 0);
// The test `flicker`. With `all_sweeps`, every recording counts as a sweep whatever its name.
Result judge_flicker(const std::vector<FlickerMeasurement>& measurements, bool all_sweeps = false);
// The same for a display whose refresh range is known, which decides the frame rate that each pattern must show.
Result judge_flicker_in_range(const std::vector<FlickerMeasurement>& measurements,
                              const std::optional<FrameRateLimits>& range, bool all_sweeps = false);
std::vector<Figure> flicker_figures(const std::vector<FlickerMeasurement>& measurements);

struct FlickerOptions {
  WaveformOptions reading;
  double dark = 0;                     // The probe's reading without light, in the recordings' unit.
  std::optional<Path> dark_recording;  // Of the covered probe. Its mean replaces `dark`.
  bool all_sweeps = false;
};

struct FlickerFiles {
  std::vector<FlickerMeasurement> recordings;
  double dark = 0;  // What was taken off each.
  std::optional<InputFile> dark_file;
  bool dark_is_simulated = false;
};

// The same test on files, with only one in memory at a time. Throws an InputError for one that cannot be read.
FlickerFiles measure_flicker_files(const std::vector<Path>& files, const FlickerOptions& options = {});
Result judge_flicker_files(const FlickerFiles& measured, const FlickerOptions& options = {});

}  // namespace screenproof
