#include "analysis/waveform/iec/iec_temporal.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"
#include "analysis/waveform/iec/perceived_light.hpp"
#include "analysis/waveform/signal/steady_light.hpp"

namespace screenproof {
namespace {

namespace iec_limits {
// The weighting filter spoils a quarter second at each end.
constexpr Seconds shortest_recording{1};
// Fine enough to average over one frame.
constexpr double working_rate_hz = 4000;
// Longer than the weighting filter rings.
constexpr Milliseconds quiet_between_pulses{50};
}  // namespace iec_limits

// The filter rings, so crossings that follow closely belong to one pulse.
int count_pulses(const Trace& variation, double criterion) {
  const std::size_t quiet_needed = variation.samples_in(iec_limits::quiet_between_pulses);
  int pulses = 0;
  std::size_t quiet = quiet_needed;
  for (const double value : variation.values) {
    if (value > criterion && quiet >= quiet_needed) ++pulses;
    ++quiet;
    if (value > criterion) quiet = 0;
  }
  return pulses;
}

JudderRecording measure_bar(const std::array<Waveform, 2>& probes, const JudderOptions& options) {
  JudderRecording run;
  std::array<Trace, 2> light;
  for (std::size_t i = 0; i < probes.size(); ++i)
    light[i] = decimate(probes[i].samples, probes[i].sample_rate_hz, iec_limits::working_rate_hz);
  if (light[0].values.empty() || light[0].values.size() != light[1].values.size()) {
    return {.problem = "the two channels are too short, or not of one length. Record both probes together"};
  }
  run.white_bar = mean(light[0].values) > mean(light[1].values);
  // The probe on black may rightly rest at zero, so only the one on white can show a bad recording.
  const Waveform* on_white = &probes[1];
  if (run.white_bar) on_white = probes.data();
  run.problem = steady_light(*on_white, 0, iec_2016::sample_rate_hz, iec_limits::shortest_recording).problem;
  if (!run.problem.empty()) return run;

  std::array<double, 2> average{};
  for (std::size_t i = 0; i < light.size(); ++i) {
    light[i].values = moving_average(light[i].values, light[i].samples_in(Seconds(1 / options.refresh_hz)));
    light[i] = perceived_light(light[i]).trace;
    average[i] = mean(light[i].values);
  }
  if (average[0] + average[1] <= 0) return {.problem = "the probes' readings are negative. Correct them for darkness"};
  // A white bar that stumbles dims its own probe and lights the other; a black bar does the reverse.
  const double sign = run.white_bar ? 1 : -1;
  run.variation = light[0];
  for (std::size_t i = 0; i < light[0].values.size(); ++i) {
    run.variation.values[i] =
        std::max(sign * (average[0] - light[0].values[i]), sign * (light[1].values[i] - average[1])) /
        (average[0] + average[1]);
  }
  run.pulses = count_pulses(run.variation, options.criterion);
  if (options.screens_per_second) run.screens = probes[0].duration().count() * *options.screens_per_second;
  return run;
}

std::array<Waveform, 2> read_both_probes(const Path& file, std::optional<double> sample_rate_hz) {
  Waveform on_bar = read_waveform(file, {.sample_rate_hz = sample_rate_hz});
  if (on_bar.channels.size() < 2) {
    throw InputError(text_of(file), "has one channel. Judder needs two: the probe on the bar, then the one beside it");
  }
  // By name where that tells them apart, since the first channel may itself be called "2".
  std::string second = on_bar.channels[1];
  if (second == on_bar.channels[0]) second = "2";
  return {std::move(on_bar), read_waveform(file, {.channel = second, .sample_rate_hz = sample_rate_hz})};
}

}  // namespace

IecFlicker measure_iec_flicker(const Waveform& waveform) {
  const SteadyLight light = steady_light(waveform, 0, iec_2016::sample_rate_hz, iec_limits::shortest_recording);
  IecFlicker measured{
      .file = waveform.file, .simulated = waveform.simulated, .unit = waveform.unit, .problem = light.problem};
  if (measured.problem.empty()) measured.modulation = flicker_modulation(light.trace);
  return measured;
}

std::vector<JudderRecording> measure_judder(const std::vector<Path>& files, const JudderOptions& options,
                                            const WaveformOptions& reading) {
  std::vector<JudderRecording> recordings;
  for (const Path& file : files) {
    const std::array<Waveform, 2> probes = read_both_probes(file, reading.sample_rate_hz);
    JudderRecording recording = measure_bar(probes, options);
    recording.file = probes[0].file;
    recording.simulated = probes[0].simulated;
    recordings.push_back(std::move(recording));
  }
  return recordings;
}

}  // namespace screenproof
