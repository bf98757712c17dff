#include "analysis/waveform/iec/iec_temporal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"
#include "analysis/waveform/iec/perceived_light.hpp"
#include "analysis/waveform/signal/folded_ripple.hpp"
#include "analysis/waveform/signal/probe_doubts.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/signal/steady_light.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"

namespace screenproof {
namespace {

namespace iec_limits {
// The weighting filter spoils a quarter second at each end.
constexpr Seconds shortest_recording{1};
// Fine enough to average over one frame.
constexpr double working_rate_hz = 4000;
// Longer than the weighting filter rings.
constexpr Milliseconds quiet_between_pulses{50};
// Of the light. A stumbling bar or a dimming backlight may switch it by less.
constexpr double least_beat_depth = 0.6;
// Of the swing that is reported, or of the judder criterion: a beat that is weaker hardly moves the result.
constexpr double harmless_beat_share = 0.1;
// Of the mean. A smaller swing is nothing that anyone reads.
constexpr double least_reported_swing = 0.002;
// Of the probe on white. The one on black reads far less, and under the second it can hide no offset that matters.
constexpr double brightest_black = 0.5;
constexpr double harmless_black = 0.02;
// Two probes on one screen differ by less.
constexpr double rival_swing_ratio = 2;
}  // namespace iec_limits

// `harmless_amplitude` is as the eye weights it, and a share of the mean.
std::string iec_probe_problem(const Waveform& waveform, const Trace& light, double dark, double harmless_amplitude) {
  std::string problem = faint_level_problem(waveform, light, dark);
  if (problem.empty()) problem = slow_switching_problem(light, iec_limits::least_beat_depth);
  if (!problem.empty()) return problem;
  const LineSpectrum spectrum(light.values, light.rate_hz);
  const FoldedRipple folded(waveform, dark);
  for (const SpectralLine& line : spectrum.peaks()) {
    const double seen = line.amplitude * iec_2016::temporal_contrast_sensitivity(line.hz);
    if (seen > harmless_amplitude && folded.explains(line)) return folded.advice(line);
  }
  return {};
}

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

// Both probes' light above darkness. Probes whose output falls with light are turned over.
std::array<Trace, 2> light_of_both(const std::array<Waveform, 2>& probes, const std::array<double, 2>& dark) {
  std::array<Trace, 2> light;
  for (std::size_t i = 0; i < probes.size(); ++i) {
    light[i] = decimate(probes[i].samples, probes[i].sample_rate_hz, iec_limits::working_rate_hz);
    for (double& value : light[i].values) value -= dark[i];
  }
  if (!(mean(light[0].values) + mean(light[1].values) < 0)) return light;
  for (Trace& trace : light) {
    for (double& value : trace.values) value = -value;
  }
  return light;
}

// A file's name may say which bar it has, and the brighter channel must agree.
std::string bar_colour_problem(const std::string& path, bool white_bar) {
  const std::string name = lower_case(text_of(path_from(path).stem()));
  const bool says_white = contains(name, "white");
  if (says_white == contains(name, "black") || says_white == white_bar) return {};
  return "the probe that its name puts on white reads less than the other. Either the channels are swapped (the one on "
         "the bar comes first), or the probes' output falls with light and needs their dark level";
}

JudderRecording measure_bar(const std::array<Waveform, 2>& probes, const std::array<double, 2>& dark,
                            const JudderOptions& options) {
  JudderRecording run;
  std::array<Trace, 2> light = light_of_both(probes, dark);
  if (light[0].values.empty() || light[0].values.size() != light[1].values.size()) {
    return {.problem = "the two channels are too short, or not of one length. Record both probes together"};
  }
  run.white_bar = mean(light[0].values) > mean(light[1].values);
  // The probe on black may rightly rest at zero, so only the one on white can show a bad recording.
  const std::size_t white = run.white_bar ? 0 : 1;
  run.problem =
      steady_light(probes[white], dark[white], iec_2016::sample_rate_hz, iec_limits::shortest_recording).problem;
  if (run.problem.empty())
    run.problem = iec_probe_problem(probes[white], light[white], dark[white],
                                    iec_limits::harmless_beat_share * options.criterion);
  if (run.problem.empty()) run.problem = bar_colour_problem(probes[0].file.path, run.white_bar);
  if (!run.problem.empty()) return run;

  std::array<double, 2> average{};
  for (std::size_t i = 0; i < light.size(); ++i) {
    light[i].values = moving_average(light[i].values, light[i].samples_in(Seconds(1 / options.refresh_hz)));
    light[i] = perceived_light(light[i]).trace;
    average[i] = mean(light[i].values);
  }
  const double black_share = average[1 - white] / average[white];
  if (!(std::abs(black_share) < iec_limits::brightest_black))
    return {.problem = "the probe on black reads over half as much as the one on white: " + ac_coupling_advice()};
  // A white bar that stumbles dims its own probe and lights the other; a black bar does the reverse.
  const double sign = run.white_bar ? 1 : -1;
  run.variation = light[0];
  for (std::size_t i = 0; i < light[0].values.size(); ++i) {
    run.variation.values[i] =
        std::max(sign * (average[0] - light[0].values[i]), sign * (light[1].values[i] - average[1])) /
        (average[0] + average[1]);
  }
  run.pulses = count_pulses(run.variation, options.criterion);
  // What the probe on black reads may be light or an offset of both. The count must not turn on which.
  const double criterion_if_offset = options.criterion * (1 - black_share) / (1 + black_share);
  const bool may_be_offset = dark == std::array<double, 2>{} && std::abs(black_share) > iec_limits::harmless_black;
  if (may_be_offset && count_pulses(run.variation, criterion_if_offset) != run.pulses) {
    return {.problem =
                fmt::format("the probe on black reads {:.0f}% of the one on white, and the count changes if that is an "
                            "offset. Correct both probes for darkness, and record again",
                            100 * black_share)};
  }
  if (options.screens_per_second) run.screens = probes[0].duration().count() * *options.screens_per_second;
  return run;
}

std::array<Waveform, 2> read_both_probes(const Path& file, std::optional<double> sample_rate_hz) {
  Waveform on_bar = read_waveform(file, {.sample_rate_hz = sample_rate_hz});
  if (on_bar.channels.size() < 2) {
    throw InputError(text_of(file), "has one channel. Judder needs two: the probe on the bar, then the one beside it");
  }
  return {std::move(on_bar), read_waveform(file, {.sample_rate_hz = sample_rate_hz, .channel_index = 1})};
}

std::string unread_judder_parts(const std::array<Waveform, 2>& probes) {
  std::vector<std::string> parts;
  if (probes[0].channels.size() > probes.size())
    parts.push_back(fmt::format("of {} channels, only the first two were read", probes[0].channels.size()));
  if (probes[0].rows_without_sample > 0)
    parts.push_back(counted(probes[0].rows_without_sample, "row") + " at its ends had no sample");
  return join(parts, ", and ");
}

}  // namespace

IecFlicker measure_iec_flicker(const Waveform& waveform) { return measure_iec_flicker_above(waveform, 0); }

IecFlicker measure_iec_flicker_above(const Waveform& waveform, double dark) {
  const SteadyLight light = steady_light(waveform, dark, iec_2016::sample_rate_hz, iec_limits::shortest_recording);
  IecFlicker measured{
      .file = waveform.file, .simulated = waveform.simulated, .unit = waveform.unit, .problem = light.problem};
  if (!measured.problem.empty()) return measured;
  FlickerModulation modulation = flicker_modulation(light.trace);
  const double swing = iec_limits::harmless_beat_share * modulation.amplitude_percent() / 100;
  measured.problem =
      iec_probe_problem(waveform, light.trace, dark, std::max(swing, iec_limits::least_reported_swing) / 2);
  if (measured.problem.empty() && dark == 0 && !waveform.is_luminance())
    measured.problem = upside_down_problem(light.trace);
  const auto swings_more = [&](const Waveform& other) {
    const SteadyLight rival = steady_light(other, dark, iec_2016::sample_rate_hz, iec_limits::shortest_recording);
    return rival.problem.empty() && faint_level_problem(other, rival.trace, dark).empty() &&
           flicker_modulation(rival.trace).amplitude_percent() >
               iec_limits::rival_swing_ratio * modulation.amplitude_percent();
  };
  if (measured.problem.empty()) measured.problem = rival_channel_problem(waveform, swings_more, "flickers more");
  if (measured.problem.empty()) measured.modulation = std::move(modulation);
  measured.left_out = unread_parts_of(waveform);
  return measured;
}

std::vector<JudderRecording> measure_judder(const std::vector<Path>& files, const JudderOptions& options,
                                            const WaveformOptions& reading) {
  return measure_judder_above(files, {}, options, reading);
}

std::vector<JudderRecording> measure_judder_above(const std::vector<Path>& files, const std::array<double, 2>& dark,
                                                  const JudderOptions& options, const WaveformOptions& reading) {
  std::vector<JudderRecording> recordings;
  for (const Path& file : files) {
    const std::array<Waveform, 2> probes = read_both_probes(file, reading.sample_rate_hz);
    JudderRecording recording = measure_bar(probes, dark, options);
    recording.file = probes[0].file;
    recording.simulated = probes[0].simulated;
    recording.left_out = unread_judder_parts(probes);
    recordings.push_back(std::move(recording));
  }
  return recordings;
}

}  // namespace screenproof
