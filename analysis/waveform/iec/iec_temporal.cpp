#include "analysis/waveform/iec/iec_temporal.hpp"

#include <fmt/core.h>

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

constexpr const char* flicker_clause = "IEC 61747-30-4 6.1.5";
constexpr const char* judder_clause = "IEC 61747-30-4 6.1.6";
constexpr Seconds shortest_recording{1};
constexpr std::size_t iec_plotted_points = 1000;

struct JudderRun {
  std::string problem;
  bool white_bar = false;
  double screens = 1;
  int pulses = 0;
  Trace variation;  // f_j.
};

// The filter rings, so crossings that follow closely belong to one pulse.
int count_pulses(const Trace& variation, double criterion) {
  const std::size_t quiet_needed = variation.samples_in(Milliseconds(50));
  int pulses = 0;
  std::size_t quiet = quiet_needed;
  for (const double value : variation.values) {
    if (value > criterion && quiet >= quiet_needed) ++pulses;
    quiet = value > criterion ? 0 : quiet + 1;
  }
  return pulses;
}

JudderRun measure_judder(const std::array<Waveform, 2>& probes, const JudderOptions& options) {
  constexpr double working_rate_hz = 4000;
  JudderRun run;
  std::array<Trace, 2> light;
  for (std::size_t i = 0; i < probes.size(); ++i)
    light[i] = decimate(probes[i].samples, probes[i].sample_rate_hz, working_rate_hz);
  if (light[0].values.empty() || light[0].values.size() != light[1].values.size()) {
    return {.problem = "the two channels are too short, or not of one length. Record both probes together"};
  }
  run.white_bar = mean(light[0].values) > mean(light[1].values);
  // The probe on black may rightly rest at zero, so only the one on white can show a bad recording.
  run.problem = steady_light(probes[run.white_bar ? 0 : 1], 0, iec_2016::sample_rate_hz, shortest_recording).problem;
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

Figure judder_figure(const JudderRun& run, const std::string& file, std::size_t number, double criterion) {
  const double seconds = run.variation.time_of(static_cast<double>(run.variation.values.size())).count();
  return {
      .id = fmt::format("judder-{}", number),
      .title = fmt::format("Judder of the {} bar in {}", run.white_bar ? "white" : "black", file),
      .caption =
          "Two probes follow a moving bar. Smooth motion gives a flat line; each peak above the criterion "
          "is a stumble that the eye would see.",
      .content = Plot{
          .x = {.label = "time (s)"},
          .y = {.label = "luminance variation"},
          .series = {{"variation", plot_points(run.variation.values, 0, 1 / run.variation.rate_hz, iec_plotted_points)},
                     {"criterion", {{0, criterion}, {seconds, criterion}}, Series::Style::limit}}}};
}

std::string judder_conditions(const JudderOptions& options) {
  const auto fraction = [](const std::optional<double>& value, const char* unit) {
    return value ? fmt::format("1/{:.3g} {}", 1 / *value, unit) : "not given";
  };
  return fmt::format("criterion {:g}, speed {}, bar width {}", options.criterion,
                     fraction(options.screens_per_second, "screen/s"), fraction(options.bar_width, "screen"));
}

}  // namespace

Result analyse_iec_flicker(const Waveform& waveform) {
  Result result{.simulated = waveform.simulated, .inputs = {waveform.file}};
  Check amplitude{.id = "flicker-amplitude", .status = Status::invalid, .unit = "%", .clause = flicker_clause};
  Check frequency{.id = "flicker-frequency", .unit = "Hz", .clause = flicker_clause};
  const SteadyLight light = steady_light(waveform, 0, iec_2016::sample_rate_hz, shortest_recording);
  if (!light.problem.empty()) {
    amplitude.message = waveform.file.path + ": " + light.problem;
    result.checks = {amplitude, frequency};
    return result;
  }
  const FlickerModulation modulation = flicker_modulation(light.trace);
  amplitude.status = frequency.status = Status::measured;
  amplitude.value = modulation.amplitude_percent();
  amplitude.message = fmt::format("weighted by Table 2, the light runs from {:.5g} to {:.5g} about a mean of {:.5g}{}",
                                  modulation.lowest, modulation.highest, modulation.average,
                                  waveform.unit.empty() ? "" : " " + waveform.unit);
  frequency.value = modulation.light.main_frequency_hz;
  result.checks = {amplitude, frequency};
  const Trace& trace = modulation.light.trace;
  result.figures.push_back(
      {.id = "iec-flicker",
       .title = "Flicker as the eye follows it",
       .caption = "The light at the screen's centre, with each frequency weighted by how well the eye sees it. The "
                  "modulation amplitude is the full swing of this line over its mean.",
       .content =
           Plot{.x = {.label = "time (s)"},
                .y = {.label = waveform.unit.empty() ? "weighted light" : "weighted light (" + waveform.unit + ")"},
                .series = {{"weighted light", plot_points(trace.values, 0, 1 / trace.rate_hz, iec_plotted_points)}}}});
  return result;
}

Result analyse_judder(const std::vector<Path>& files, const JudderOptions& options, const WaveformOptions& reading) {
  constexpr double screens_needed = 3;  // Clause 6.1.6.4 h) 4).
  constexpr double screens_allowance = 0.95;
  Result result;
  Check judder{.id = "judder", .status = Status::measured, .unit = "per screen", .clause = judder_clause};
  std::array<double, 2> screens{};  // Black, then white.
  std::array<double, 2> pulses{};
  for (const Path& file : files) {
    std::array<Waveform, 2> probes{read_waveform(file, {.sample_rate_hz = reading.sample_rate_hz})};
    if (probes[0].channels.size() < 2) {
      throw InputError(text_of(file),
                       "has one channel. Judder needs two: the probe on the bar, then the one beside it");
    }
    probes[1] =
        read_waveform(file, {.channel = probes[0].channels[1] == probes[0].channels[0] ? "2" : probes[0].channels[1],
                             .sample_rate_hz = reading.sample_rate_hz});
    result.inputs.push_back(probes[0].file);
    result.simulated |= probes[0].simulated;
    const JudderRun run = measure_judder(probes, options);
    if (!run.problem.empty()) {
      judder.status = Status::invalid;
      judder.message = text_of(file) + ": " + run.problem;
      continue;
    }
    screens[run.white_bar ? 1 : 0] += run.screens;
    pulses[run.white_bar ? 1 : 0] += run.pulses;
    result.figures.push_back(
        judder_figure(run, text_of(file.filename()), result.figures.size() + 1, options.criterion));
  }
  result.checks = {judder};
  if (judder.status == Status::invalid) return result;

  const auto per_screen = [&](std::size_t bar) { return screens[bar] > 0 ? pulses[bar] / screens[bar] : 0; };
  result.checks[0].value = per_screen(0) + per_screen(1);
  result.checks[0].message = fmt::format("{:.3g} with the white bar and {:.3g} with the black; {}", per_screen(1),
                                         per_screen(0), judder_conditions(options));
  if (std::min(screens[0], screens[1]) < screens_allowance * screens_needed) {
    result.checks.push_back({.id = "judder-repeats",
                             .status = Status::incomplete,
                             .clause = judder_clause,
                             .message = fmt::format("the white bar crossed {:.2g} screens and the black {:.2g}. Record "
                                                    "three of each",
                                                    screens[1], screens[0])});
  }
  return result;
}

}  // namespace screenproof
