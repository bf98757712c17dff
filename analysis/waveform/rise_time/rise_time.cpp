#include "analysis/waveform/rise_time/rise_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/steps/edge.hpp"
#include "analysis/waveform/steps/holds.hpp"

namespace screenproof {
namespace {

constexpr double rise_working_rate_hz = 5000;
constexpr Seconds shortest_black{0.1};
constexpr Seconds shortest_white{0.4};

// A stretch of black, and the white that follows it.
struct Cycle {
  Hold black;
  Hold white;
};

// A backlight may rise in stages with pauses between, so anything but black counts as part of the white.
std::vector<Cycle> find_cycles(const Trace& trace) {
  constexpr double on_share = 0.3;
  constexpr double off_share = 0.15;
  constexpr double least_swing_over_noise = 12;
  const std::size_t width = trace.samples_in(Milliseconds(20));
  const std::vector<double> light = moving_average(moving_average(trace.values, width), width);
  if (light.size() < trace.samples_in(shortest_black + shortest_white)) return {};
  const double black = quantile(light, 0.02);
  const double white = quantile(light, 0.98);
  std::vector<double> changes;
  for (std::size_t i = 2 * width; i < light.size(); i += width) changes.push_back(light[i] - light[i - 2 * width]);
  if (white - black <= least_swing_over_noise * robust_deviation(changes)) return {};

  std::vector<std::size_t> switches{0};
  const bool starts_on = light[0] > std::lerp(black, white, on_share);
  for (std::size_t i = 0; i < light.size(); ++i) {
    const bool on = starts_on == (switches.size() % 2 == 1);
    if (on ? light[i] < std::lerp(black, white, off_share) : light[i] > std::lerp(black, white, on_share))
      switches.push_back(i);
  }
  switches.push_back(light.size());
  const auto hold = [&](std::size_t number) {
    const auto at = [&](std::size_t index) { return light.begin() + static_cast<std::ptrdiff_t>(index); };
    return Hold{{switches[number], switches[number + 1]}, median({at(switches[number]), at(switches[number + 1])})};
  };
  std::vector<Cycle> cycles;
  for (std::size_t i = starts_on ? 1 : 0;
       i + 2 < switches.size() && cycles.size() < displayhdr_revision().rise_time.repeats; i += 2) {
    const Cycle cycle{hold(i), hold(i + 1)};
    const bool is_whole = trace.time_of(static_cast<double>(cycle.black.span.size())) >= shortest_black &&
                          trace.time_of(static_cast<double>(cycle.white.span.size())) >= shortest_white;
    // The recording may have stopped before the last white settled.
    const bool is_cut_short =
        i + 3 == switches.size() && !cycles.empty() && cycle.white.span.size() * 5 < cycles[0].white.span.size();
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
    if (slow.length() > 1.1 * times.length() + 1.5 * static_cast<double>(ripple.period)) {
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

}  // namespace

RiseTimes measure_rise_times(const Waveform& waveform) {
  constexpr Seconds longest_hold{5};
  constexpr double least_share_of_white = 0.9;
  if (!waveform.takes.empty())
    return {.problem = "an OSRTT file holds short takes, and this test needs one unbroken recording"};
  RiseTimes measured{.problem = recording_problem(waveform, displayhdr_revision().rise_time.sample_rate_hz)};
  if (!measured.problem.empty()) return measured;
  const Trace trace = step_trace(waveform, rise_working_rate_hz);
  measured.resolution = trace.time_of(1);
  if (is_ac_coupled(trace)) return {.problem = ac_coupling_advice()};
  const std::vector<Cycle> cycles = find_cycles(trace);
  if (cycles.empty()) {
    return {.problem =
                "no rise from black to a steady white was found. Check --channel and that the input is "
                "DC-coupled, put the probe on the patch, and record 55 s of the rise-time pattern"};
  }
  std::vector<Step> steps;
  std::vector<SampleSpan> plateaus;
  std::vector<double> swings;
  for (const Cycle& cycle : cycles) {
    steps.push_back(step_between(trace, cycle.black, cycle.white, longest_hold));
    plateaus.push_back(steps.back().after);
    swings.push_back(steps.back().to_level - steps.back().from_level);
  }
  if (*std::min_element(swings.begin(), swings.end()) <= least_share_of_white * std::max(0.0, median(swings))) {
    return {
        .problem =
            "the patch settles at different whites. Let the display warm up, keep the probe still, and record again"};
  }
  const Ripple ripple = find_ripple(trace, plateaus);
  for (const Step& step : steps) measured.rises.push_back(measure_rise(trace, ripple, step));
  return measured;
}

Check judge_rise_times(const RiseTimes& measured, bool true_black) {
  const Milliseconds limit =
      true_black ? displayhdr_revision().rise_time.true_black_limit : displayhdr_revision().rise_time.limit;
  Check check{.id = "rise-time",
              .status = Status::invalid,
              .limit = limit.count(),
              .unit = "ms",
              .clause = true_black ? "DisplayHDR CTS r1.1 Table 10-2" : "DisplayHDR CTS r1.1 8.3",
              .message = measured.problem};
  const std::vector<Rise>& rises = measured.rises;
  if (rises.empty()) return check;
  const auto slowest = std::max_element(rises.begin(), rises.end(),
                                        [](const Rise& a, const Rise& b) { return a.duration < b.duration; });
  check.value = slowest->duration.count();
  check.status = slowest->duration > limit                                ? Status::fail
                 : rises.size() < displayhdr_revision().rise_time.repeats ? Status::incomplete
                                                                          : Status::pass;
  check.message = slowest->below_resolution
                      ? fmt::format("below resolution: every rise is faster than the {:.2g} ms sampling shows",
                                    measured.resolution.count())
                      : fmt::format("rise {} of {} is the slowest", slowest - rises.begin() + 1, rises.size());
  if (rises.size() < displayhdr_revision().rise_time.repeats) {
    check.message +=
        fmt::format(". The recording has {} and five are needed: record at least 55 s", counted(rises.size(), "rise"));
  }
  return check;
}

std::vector<Figure> rise_time_figures(const RiseTimes& measured) {
  if (measured.rises.empty()) return {};
  Table table{.columns = {"rise", "at (s)", "10 to 90% (ms)"}};
  Plot plot{
      .x = {.label = "time from 10% (ms)"}, .y = {.label = "light (% of white)"}, .band = Band{"timed part", 10, 90}};
  for (const Rise& rise : measured.rises) {
    const std::size_t number = table.rows.size() + 1;
    table.rows.push_back({number, round_to(rise.start.count(), 2),
                          rise.below_resolution ? Value("below resolution") : round_to(rise.duration.count(), 1)});
    plot.series.push_back({fmt::format("rise {}", number), rise.trace});
  }
  return {
      {.id = "rise-times",
       .title = "Rise times",
       .caption = "How long a patch takes to go from black to white. All five must meet the limit.",
       .content = std::move(table),
       .in_terminal = true},
      {.id = "rises",
       .title = "The rises, laid over each other",
       .caption =
           "The rise time is how long a line takes to cross the shaded band. Any backlight pulsing has been taken out.",
       .content = std::move(plot)}};
}

Result analyse_rise_time(const Waveform& waveform, bool true_black) {
  const RiseTimes measured = measure_rise_times(waveform);
  Result result{.test = "risetime",
                .title = true_black ? "DisplayHDR True Black rise time" : "DisplayHDR rise time",
                .simulated = waveform.simulated,
                .checks = {judge_rise_times(measured, true_black)},
                .inputs = {waveform.file},
                .figures = rise_time_figures(measured)};
  Value::Array rises;
  for (const Rise& rise : measured.rises) {
    rises.emplace_back(Value::Object{{"start_s", rise.start.count()},
                                     {"time_ms", rise.duration.count()},
                                     {"below_resolution", rise.below_resolution}});
  }
  result.fields.set("rises", std::move(rises));
  return result;
}

}  // namespace screenproof
