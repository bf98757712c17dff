#pragma once

// IEC 61747-30-4 clauses 6.1.5 (flicker) and 6.1.6 (judder). Neither has a limit, so no check passes or
// fails. Each judge returns checks, figures, inputs, premises and `simulated`, for the caller to merge.
//
// Both weight the light by the eye's temporal contrast sensitivity and divide by its mean, so the samples must be
// proportional to light, with no offset. Judder's two probes must have the same gain, and be recorded together.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/iec/perceived_light.hpp"

namespace screenproof {

struct IecFlicker {
  InputFile file;
  bool simulated = false;
  std::string unit;
  std::string problem;  // Why the recording cannot be trusted. If there is one, `modulation` is empty.
  FlickerModulation modulation;
  std::string left_out;  // What the file holds beside the samples that were judged; usually empty.
};

IecFlicker measure_iec_flicker(const Waveform& waveform);
// The same for a probe that reads `dark` without light. Its output may fall with light.
IecFlicker measure_iec_flicker_above(const Waveform& waveform, double dark);
// The checks `flicker-amplitude` (%) and `flicker-frequency` (Hz).
Result judge_iec_flicker(const IecFlicker& measured);
std::vector<Figure> iec_flicker_figures(const IecFlicker& measured);

struct JudderOptions {
  double criterion = 0.05;  // The luminance variation f_j above which a pulse counts. The standard leaves it open.
  double refresh_hz = 60;   // The light is averaged over each frame.
  // For the report, as the standard asks. Without the speed, a recording counts as one screen.
  std::optional<double> screens_per_second;
  std::optional<double> bar_width;  // As a fraction of the screen.
};

struct JudderRecording {
  InputFile file;
  bool simulated = false;
  std::string problem;  // Why the recording cannot be trusted. If there is one, the rest is empty.
  bool white_bar = false;
  double screens = 1;  // That the bar crossed.
  int pulses = 0;
  Trace variation;       // f_j.
  std::string left_out;  // As above.
};

// Each file has two channels: the probe on the moving bar's centre, then the one beside it. A brighter first channel
// makes it a white bar, a darker one a black bar. Throws an InputError for a file with one channel.
std::vector<JudderRecording> measure_judder(const std::vector<Path>& files, const JudderOptions& options = {},
                                            const WaveformOptions& reading = {});
// The same for probes that read `dark` without light: the one on the bar, then the one beside it.
std::vector<JudderRecording> measure_judder_above(const std::vector<Path>& files, const std::array<double, 2>& dark,
                                                  const JudderOptions& options = {},
                                                  const WaveformOptions& reading = {});
// The check `judder`: pulses per screen, white and black summed. With fewer than three screens of either,
// `judder-repeats` is added as `incomplete`.
Result judge_judder(const std::vector<JudderRecording>& recordings, const JudderOptions& options = {});
std::vector<Figure> judder_figures(const std::vector<JudderRecording>& recordings, const JudderOptions& options = {});

}  // namespace screenproof
