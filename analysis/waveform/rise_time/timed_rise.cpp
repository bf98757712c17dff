#include "analysis/waveform/rise_time/timed_rise.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/waveform/steps/edge.hpp"
#include "analysis/waveform/steps/period_mean.hpp"

namespace screenproof {
namespace {

namespace pulse_limits {
// Hides PWM from 100 Hz up, which may show only while a backlight is on its way to full duty.
constexpr Milliseconds unknown_period{10};
// The edge is made of widening pulses if its mean over a period takes this many times as long,
constexpr double widening_ratio = 1.1;
// plus this many periods, which is more than the averaging itself adds.
constexpr double widening_periods = 1.5;
// Of the step. A white that strays less moves the 90% point no more than noise does.
constexpr double least_wander = 0.01;
}  // namespace pulse_limits

// How much sooner or later the edge would pass 90%, were white higher or lower by `wander`.
double doubt_from_wander(const Progress& progress, EdgeTimes times, double wander) {
  double doubt = 0;
  if (wander < pulse_limits::least_wander) return doubt;
  for (const double white : {1 - wander, 1 + wander}) {
    std::vector<double> scaled = progress.values;
    for (double& value : scaled) value /= white;
    doubt = std::max(doubt, std::abs(time_edge(scaled, progress.middle()).length() - times.length()));
  }
  return doubt;
}

std::vector<Point> plotted_rise(const Progress& progress, EdgeTimes times, double rate_hz) {
  constexpr std::size_t plotted_points = 300;
  const double margin = std::max(times.length(), 10.0);
  const auto first = static_cast<std::size_t>(std::max(0.0, times.at_10_percent - margin / 2));
  const auto end = std::min(progress.values.size(), static_cast<std::size_t>(times.at_90_percent + 1.5 * margin));
  const double sample_ms = 1000 / rate_hz;
  std::vector<Point> points =
      plot_points(std::span(progress.values).subspan(first, end - first),
                  (static_cast<double>(first) - times.at_10_percent) * sample_ms, sample_ms, plotted_points);
  for (Point& point : points) point.y *= 100;
  return points;
}

}  // namespace

Rise timed_rise(const Trace& trace, const Ripple& ripple, const Step& step, double white_wander) {
  Progress progress = step_progress(trace, ripple, step, step.from_level);
  EdgeTimes times = time_edge(progress.values, progress.middle());
  double length = times.length();
  double doubt = doubt_from_gaps(progress, times);

  std::size_t period = ripple.period;
  if (period == 0) period = std::min(trace.samples_in(pulse_limits::unknown_period), step.after.size() / 10 + 1);
  // Pulses that widen are at full height from the first. Only their mean shows that rise.
  const EdgeTimes smooth = time_edge(mean_over_periods(progress.values, period), progress.middle());
  const bool widens = smooth.length() > pulse_limits::widening_ratio * length +
                                            pulse_limits::widening_periods * static_cast<double>(period);
  PeriodMean mean = period_mean(trace, ripple, step, period);
  if (widens || (ripple.period > 0 && has_slipped(progress, mean))) {
    progress = std::move(mean.progress);
    times = time_edge(progress.values, progress.middle());
    length = unblurred_length(times.length(), static_cast<double>(mean.width));
    doubt = times.length() - length;
    white_wander = std::max(white_wander, mean.wander);
  }
  return {.start = trace.time_of(static_cast<double>(step.window.first) + times.at_10_percent),
          .duration = trace.time_of(std::max(length, 1.0)),
          .below_resolution = times.length() < resolvable_samples,
          .trace = plotted_rise(progress, times, trace.rate_hz),
          .doubt = trace.time_of(doubt + doubt_from_wander(progress, times, white_wander))};
}

}  // namespace screenproof
