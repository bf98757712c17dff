#include "analysis/waveform/rise_time/rise_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/steps/edge.hpp"
#include "analysis/waveform/steps/holds.hpp"

namespace screenproof {
namespace {

namespace rise_limits {
// 0.2 ms a sample: under 1% of the tightest limit.
constexpr double working_rate_hz = 5000;
// Applied twice, it hides PWM and mains hum while the cycles are sought.
constexpr Milliseconds cycle_smoothing{20};
// Black is the light at this quantile, so that a glitch does not set it.
constexpr double black_quantile = 0.02;
// Likewise for white.
constexpr double white_quantile = 0.98;
// In standard deviations. Less is a probe that does not see the patch.
constexpr double least_swing_over_noise = 12;
// Of the swing: the patch is on from here.
constexpr double on_share = 0.3;
// It is off again only from here, so that noise does not switch it.
constexpr double off_share = 0.15;
// A shorter stretch has no plateau to take the level from.
constexpr Seconds shortest_black{0.1};
// Three times the limit, so that the white has settled.
constexpr Seconds shortest_white{0.4};
// A last white this many times shorter than the first was cut off by the recording's end.
constexpr std::size_t cut_short_ratio = 5;
// The pattern's own. No more of a longer one is used.
constexpr Seconds longest_hold{5};
// Of the median swing. A lower white would put its 90% point too early.
constexpr double least_share_of_white = 0.9;
// The mean over a ripple's period replaces the edge if it takes this many times as long,
constexpr double widening_ratio = 1.1;
// plus this many periods, which is more than the averaging itself adds.
constexpr double widening_periods = 1.5;
}  // namespace rise_limits

// A stretch of black, and the white that follows it.
struct PatchCycle {
  Hold black;
  Hold white;
};

// A backlight may rise in stages with pauses between, so anything but black counts as part of the white.
std::vector<PatchCycle> find_cycles(const Trace& trace, std::size_t most) {
  const std::size_t width = trace.samples_in(rise_limits::cycle_smoothing);
  const std::vector<double> light = moving_average(moving_average(trace.values, width), width);
  if (light.size() < trace.samples_in(rise_limits::shortest_black + rise_limits::shortest_white)) return {};
  const double black = quantile(light, rise_limits::black_quantile);
  const double white = quantile(light, rise_limits::white_quantile);
  std::vector<double> changes;
  for (std::size_t i = 2 * width; i < light.size(); i += width) changes.push_back(light[i] - light[i - 2 * width]);
  if (white - black <= rise_limits::least_swing_over_noise * robust_deviation(changes)) return {};

  std::vector<std::size_t> switches{0};
  const bool starts_on = light[0] > std::lerp(black, white, rise_limits::on_share);
  for (std::size_t i = 0; i < light.size(); ++i) {
    const bool on = starts_on == (switches.size() % 2 == 1);
    const bool goes_off = on && light[i] < std::lerp(black, white, rise_limits::off_share);
    const bool comes_on = !on && light[i] > std::lerp(black, white, rise_limits::on_share);
    if (goes_off || comes_on) switches.push_back(i);
  }
  switches.push_back(light.size());
  const auto hold = [&](std::size_t number) {
    const auto at = [&](std::size_t index) { return light.begin() + static_cast<std::ptrdiff_t>(index); };
    return Hold{{switches[number], switches[number + 1]}, median({at(switches[number]), at(switches[number + 1])})};
  };
  std::vector<PatchCycle> cycles;
  const std::size_t first_black = starts_on ? 1 : 0;
  for (std::size_t i = first_black; i + 2 < switches.size() && cycles.size() < most; i += 2) {
    const PatchCycle cycle{hold(i), hold(i + 1)};
    const bool is_whole = trace.time_of(static_cast<double>(cycle.black.span.size())) >= rise_limits::shortest_black &&
                          trace.time_of(static_cast<double>(cycle.white.span.size())) >= rise_limits::shortest_white;
    // The recording may have stopped before the last white settled.
    const bool is_cut_short = i + 3 == switches.size() && !cycles.empty() &&
                              cycle.white.span.size() * rise_limits::cut_short_ratio < cycles[0].white.span.size();
    if (is_whole && !is_cut_short) cycles.push_back(cycle);
  }
  return cycles;
}

Rise measure_rise(const Trace& trace, const Ripple& ripple, const Step& step) {
  constexpr std::size_t plotted_points = 300;
  Progress progress = step_progress(trace, ripple, step, step.from_level);
  EdgeTimes times = time_edge(progress.values, progress.middle());
  if (!ripple.delays.empty()) {
    // A backlight that brightens by widening its pulses is at full height from the first of them. Only the mean over
    // a period shows that rise, and no other edge is slowed by more than that period.
    Progress averaged = step_progress(trace, {}, step, step.from_level);
    averaged.values = moving_average(moving_average(averaged.values, ripple.period), ripple.period);
    const EdgeTimes slow = time_edge(averaged.values, averaged.middle());
    if (slow.length() > rise_limits::widening_ratio * times.length() +
                            rise_limits::widening_periods * static_cast<double>(ripple.period)) {
      progress = std::move(averaged);
      times = slow;
    }
  }
  Rise rise{.start = trace.time_of(static_cast<double>(step.window.first) + times.at_10_percent),
            .duration = trace.time_of(std::max(times.length(), 1.0)),
            .below_resolution = times.length() < resolvable_samples};
  const double margin = std::max(times.length(), 10.0);
  const auto first = static_cast<std::size_t>(std::max(0.0, times.at_10_percent - margin / 2));
  const auto end = std::min(progress.values.size(), static_cast<std::size_t>(times.at_90_percent + 1.5 * margin));
  const double sample_ms = 1000 / trace.rate_hz;
  rise.trace = plot_points(std::span(progress.values).subspan(first, end - first),
                           (static_cast<double>(first) - times.at_10_percent) * sample_ms, sample_ms, plotted_points);
  for (Point& point : rise.trace) point.y *= 100;
  return rise;
}

RiseTimes time_rises(const Waveform& waveform, const RiseTimeMandate& mandate) {
  if (!waveform.takes.empty())
    return {.problem = "an OSRTT file holds short takes, and this test needs one unbroken recording"};
  RiseTimes measured{.problem = recording_problem(waveform, mandate.sample_rate_hz)};
  if (!measured.problem.empty()) return measured;
  const Trace trace = step_trace(waveform, rise_limits::working_rate_hz);
  measured.resolution = trace.time_of(1);
  if (is_ac_coupled(trace)) return {.problem = ac_coupling_advice()};
  const std::vector<PatchCycle> cycles = find_cycles(trace, mandate.repeats);
  if (cycles.empty()) {
    return {.problem = fmt::format("no rise from black to a steady white was found. Check {} and that the input is "
                                   "DC-coupled, put the probe on the patch, and record 55 s of the rise-time pattern",
                                   name_of(probe_channel_setting))};
  }
  std::vector<Step> steps;
  std::vector<SampleSpan> plateaus;
  std::vector<double> swings;
  for (const PatchCycle& cycle : cycles) {
    steps.push_back(step_between(trace, cycle.black, cycle.white, rise_limits::longest_hold));
    plateaus.push_back(steps.back().after);
    swings.push_back(steps.back().to_level - steps.back().from_level);
  }
  if (*std::min_element(swings.begin(), swings.end()) <=
      rise_limits::least_share_of_white * std::max(0.0, median(swings))) {
    return {
        .problem =
            "the patch settles at different whites. Let the display warm up, keep the probe still, and record again"};
  }
  const Ripple ripple = find_ripple(trace, plateaus);
  for (const Step& step : steps) measured.rises.push_back(measure_rise(trace, ripple, step));
  return measured;
}

}  // namespace

RiseRecording measure_rise_recording(const Waveform& waveform, const DisplayHdrRevision& revision) {
  return {.file = waveform.file, .simulated = waveform.simulated, .times = time_rises(waveform, revision.rise_time)};
}

RiseTimes measure_rise_times(const Waveform& waveform) { return measure_rise_recording(waveform).times; }

}  // namespace screenproof
