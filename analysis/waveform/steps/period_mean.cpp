#include "analysis/waveform/steps/period_mean.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace mean_limits {
// Of the step. A mean that is this steady needs no wider span.
constexpr double steady_enough = 0.02;
// A wider span is taken only if it divides the mismatch, and then the wander, by this much.
constexpr double least_gain = 2;
// A plateau must hold this many spans to show what is left of its ripple.
constexpr std::size_t spans_per_plateau = 5;
// Of the step. An overshoot that falls between two pulses parts the two views by less.
constexpr double least_slip = 0.03;
// Times the mean's wander, which on the edge may exceed that on the plateaus.
constexpr double slip_over_wander = 2;
// Of its width: what mean_over_periods() makes of an instant edge, as it adds in quadrature.
constexpr double blur_per_width = 1.05;
// Of a plateau, at each end of its range: a moment's spike is no wander.
constexpr double spike_share = 0.02;
// A slip lasts. The views must part for more spans than this, which a spike in one of them fills.
constexpr std::size_t least_slip_spans = 3;
// An edge is lost in a gap that is this share of its time as measured.
constexpr double swallowing_gap_share = 0.67;
}  // namespace mean_limits

double wander_on(const Trace& trace, const Step& step, std::size_t width) {
  double wander = 0;
  for (const SampleSpan& plateau : {step.before, step.after}) {
    if (plateau.size() < mean_limits::spans_per_plateau * width) continue;
    const std::vector<double> light =
        mean_over_periods(std::span(trace.values).subspan(plateau.first, plateau.size()), width);
    const auto margin = static_cast<std::ptrdiff_t>(width);
    const std::vector<double> whole(light.begin() + margin, light.end() - margin);
    const double range = quantile(whole, 1 - mean_limits::spike_share) - quantile(whole, mean_limits::spike_share);
    wander = std::max(wander, range / 2 / std::abs(step.to_level - step.from_level));
  }
  return wander;
}

}  // namespace

std::vector<double> mean_over_periods(std::span<const double> values, std::size_t width) {
  return moving_average(moving_average(values, width), width);
}

std::vector<double> calm_mean(const Progress& progress, std::size_t width) {
  std::vector<double> values = progress.values;
  std::vector<double> weights = progress.weights;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    if (!progress.calm[i]) weights[i] = 0;
  }
  bridge_gaps(values, weights);
  return mean_over_periods(values, width);
}

double unblurred_length(double length, double width) {
  return std::sqrt(std::max(0.0, std::pow(length, 2) - std::pow(mean_limits::blur_per_width * width, 2)));
}

PeriodMean period_mean(const Trace& trace, const Ripple& ripple, const Step& step, std::size_t least_width) {
  PeriodMean mean{.width = least_width, .wander = wander_on(trace, step, least_width)};
  std::vector<Ripple::Delay> delays;
  if (mean.wander > mean_limits::steady_enough) delays = ripple.delays;
  std::ranges::sort(delays, {}, &Ripple::Delay::samples);
  double mismatch_to_beat = 1;
  for (const Ripple::Delay& delay : delays) {
    if (mean.wander <= mean_limits::steady_enough || delay.samples * mean_limits::spans_per_plateau > step.after.size())
      break;
    if (delay.samples <= least_width || delay.mismatch >= mismatch_to_beat) continue;
    mismatch_to_beat = delay.mismatch / mean_limits::least_gain;
    const double wander = wander_on(trace, step, delay.samples);
    if (wander * mean_limits::least_gain < mean.wander) mean = {.width = delay.samples, .wander = wander};
  }

  // The samples beside the window are taken in, so that its ends are means over whole periods too.
  const std::size_t first = step.window.first - std::min(step.window.first, mean.width);
  const std::size_t end = std::min(trace.values.size(), step.window.end + mean.width);
  const std::vector<double> light = mean_over_periods(std::span(trace.values).subspan(first, end - first), mean.width);
  const std::size_t length = step.window.size();
  mean.progress = {std::vector<double>(length), std::vector<double>(length, 1), std::vector<bool>(length, true)};
  for (std::size_t i = 0; i < length; ++i) {
    mean.progress.values[i] =
        (light[step.window.first - first + i] - step.from_level) / (step.to_level - step.from_level);
  }
  return mean;
}

bool has_slipped(const Progress& continued, const PeriodMean& mean) {
  const std::vector<double> smooth = calm_mean(continued, mean.width);
  const double allowed = mean_limits::least_slip + mean_limits::slip_over_wander * mean.wander;
  const std::size_t middle = mean.progress.middle();
  const SampleSpan on_the_edge{middle - std::min(middle, 2 * mean.width), middle + 2 * mean.width};
  std::size_t apart = 0;
  for (std::size_t i = 2 * mean.width; i + 2 * mean.width < smooth.size(); ++i) {
    // The mean favours the moments at which the light is on, which makes it up to a period early or late.
    const auto [lowest, highest] = std::minmax({smooth[i - mean.width], smooth[i], smooth[i + mean.width]});
    const double value = mean.progress.values[i];
    if (!on_the_edge.contains(i) && (value < lowest - allowed || value > highest + allowed)) ++apart;
  }
  return apart > mean_limits::least_slip_spans * mean.width;
}

double doubt_from_gaps(const Progress& progress, EdgeTimes times) {
  double longest = 0;
  double gap = 0;
  for (std::size_t i = 0; i < progress.weights.size(); ++i) {
    if (progress.weights[i] <= 0) {
      ++gap;
      continue;
    }
    const auto gap_end = static_cast<double>(i);
    if (gap_end >= times.at_10_percent && gap_end - gap <= times.at_90_percent) longest = std::max(longest, gap);
    gap = 0;
  }
  // A straight line across a short gap errs very little.
  const double swallowed = longest / (mean_limits::swallowing_gap_share * std::max(times.length(), 1.0));
  return longest * std::min(1.0, swallowed * swallowed);
}

}  // namespace screenproof
