#include "analysis/waveform/steps/holds.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/steps/polarity.hpp"

namespace screenproof {
namespace {

namespace hold_limits {
// The spacing at which edges are sought. They are timed later, on the full trace.
constexpr Milliseconds block_length{2};
// Applied twice, it hides PWM and mains hum.
constexpr Milliseconds smoothing{20};
// A step is the change from this long before to this long after.
constexpr Milliseconds step_reach{16};
// Of two changes that lie closer, only the larger is an edge.
constexpr Milliseconds least_step_spacing{80};
// A smaller change is drift. Neighbouring gray levels are a quarter apart or more.
constexpr double least_share_of_light = 0.06;
// Keeps a recording without noise from having steps in its rounding.
constexpr double least_share_of_span = 0.001;
// The noise is measured where the light is below it.
constexpr double dark_quantile = 0.2;
// Seven standard deviations.
constexpr double lower_quartile_to_floor = 22;
// Of the RMS. AC coupling leaves a mean that is nearer to zero than this.
constexpr double zero_share_of_swing = 0.1;
// The light is compared with itself this much later,
constexpr Milliseconds sag_time{30};
// and sags if it is then below this share of what it was.
constexpr double sag_ratio = 0.999;
// A steady level sags half of the time by chance, and an AC-coupled one nearly always.
constexpr double least_sag_share = 0.7;
// Of the span, between the middle of a hold and its end. The tail of an overshoot may leave less.
constexpr double least_sag_in_a_hold = 0.0015;
// Of the span, at each end of it: the holds that count as dark and as bright.
constexpr double outer_share_of_span = 0.25;
// With fewer of either, noise may move them all one way.
constexpr std::size_t fewest_sagging_holds = 3;
// Standard errors by which their mean sag must stand out.
constexpr double least_sag_over_scatter = 3;
}  // namespace hold_limits

struct SmoothedLight {
  Trace trace;            // Free of ripple.
  std::size_t block = 1;  // Samples of the recording in each of its own.
};

SmoothedLight overview_of(const Trace& trace) {
  const std::size_t block = trace.samples_in(hold_limits::block_length);
  SmoothedLight overview{{.rate_hz = trace.rate_hz / static_cast<double>(block)}, block};
  const std::vector<double> smooth = moving_average(trace.values, trace.samples_in(hold_limits::smoothing));
  for (std::size_t i = block / 2; i < smooth.size(); i += block) overview.trace.values.push_back(smooth[i]);
  overview.trace.values = moving_average(overview.trace.values, overview.trace.samples_in(hold_limits::smoothing));
  return overview;
}

// Leaves out the first 40%, which may be settling, and the last 10%, into which the next edge is smoothed.
double later_median(const std::vector<double>& values, std::size_t first, std::size_t end) {
  const std::size_t length = end - first;
  return median({values.begin() + static_cast<std::ptrdiff_t>(first + length * 2 / 5),
                 values.begin() + static_cast<std::ptrdiff_t>(end - length / 10)});
}

// The least change in level that counts as a step.
struct StepThreshold {
  double floor = 0;
  double black = 0;

  bool is_passed(double one, double other) const {
    return std::abs(one - other) > std::max(floor, hold_limits::least_share_of_light * (std::max(one, other) - black));
  }
};

}  // namespace

Trace step_trace(const Waveform& waveform, double rate_wanted_hz) {
  const double factor = std::min(waveform.sample_rate_hz / rate_wanted_hz + 1e-6, 1e12);
  Trace trace = block_means(waveform.samples, waveform.sample_rate_hz, static_cast<std::size_t>(factor));
  if (presumed_polarity(waveform) == ProbePolarity::inverted) turn_over(trace);
  return trace;
}

std::vector<Hold> find_holds(const Trace& trace) {
  const SmoothedLight overview = overview_of(trace);
  const std::vector<double>& light = overview.trace.values;
  const std::size_t reach = overview.trace.samples_in(hold_limits::step_reach);
  const std::size_t apart = overview.trace.samples_in(hold_limits::least_step_spacing);
  if (light.size() < apart) return {};
  const auto before = [&](std::size_t i) { return light[i - std::min(i, reach)]; };
  const auto after = [&](std::size_t i) { return light[std::min(i + reach, light.size() - 1)]; };
  std::vector<double> change(light.size());
  for (std::size_t i = 0; i < light.size(); ++i) change[i] = std::abs(after(i) - before(i));
  const auto [lowest, highest] = std::minmax_element(light.begin(), light.end());
  // What is left of a ripple grows with the light, and would hide the darkest steps if it set the floor.
  const double dark = quantile(light, hold_limits::dark_quantile);
  std::vector<double> dark_change;
  for (std::size_t i = 0; i < light.size(); ++i) {
    if (light[i] <= dark) dark_change.push_back(change[i]);
  }
  const StepThreshold threshold{std::max(hold_limits::lower_quartile_to_floor * quantile(dark_change, 0.25),
                                         hold_limits::least_share_of_span * (*highest - *lowest)),
                                *lowest};

  std::vector<std::size_t> edges{0};
  for (std::size_t i = reach; i + reach < light.size(); ++i) {
    if (change[i] < std::max(change[i - 1], change[i + 1]) || !threshold.is_passed(before(i), after(i))) continue;
    const auto first = change.begin() + static_cast<std::ptrdiff_t>(i - std::min(i, apart));
    const auto end = change.begin() + static_cast<std::ptrdiff_t>(std::min(i + apart, change.size()));
    if (std::max_element(first, end) == change.begin() + static_cast<std::ptrdiff_t>(i)) edges.push_back(i);
  }
  edges.push_back(light.size());

  std::vector<Hold> holds;
  for (std::size_t i = 1; i < edges.size(); ++i) {
    const Hold hold{{edges[i - 1] * overview.block, std::min(edges[i] * overview.block, trace.values.size())},
                    later_median(light, edges[i - 1], edges[i])};
    // A glitch makes an edge with the same level on both sides.
    if (!holds.empty() && !threshold.is_passed(holds.back().level, hold.level)) {
      holds.back().span.end = hold.span.end;
    } else {
      holds.push_back(hold);
    }
  }
  return holds;
}

bool is_ac_coupled(const Trace& trace) {
  if (trace.values.empty() ||
      std::abs(mean(trace.values)) > hold_limits::zero_share_of_swing * root_mean_square(trace.values))
    return false;
  const SmoothedLight overview = overview_of(trace);
  const std::vector<double>& light = overview.trace.values;
  const std::size_t later = overview.trace.samples_in(hold_limits::sag_time);
  // Each moment counts by its distance from zero, so that the rest after a quick sag does not outvote it.
  double sagging = 0;
  double all = 0;
  for (std::size_t i = 0; i + later < light.size(); ++i) {
    all += std::abs(light[i]);
    if (std::abs(light[i + later]) < hold_limits::sag_ratio * std::abs(light[i])) sagging += std::abs(light[i]);
  }
  return sagging > hold_limits::least_sag_share * all;
}

bool sags_to_its_middle(const Trace& trace, std::span<const Hold> holds) {
  if (holds.empty()) return false;
  const auto [darkest, brightest] = std::ranges::minmax(holds, {}, &Hold::level);
  const double span = brightest.level - darkest.level;
  std::vector<double> dark_gains;
  std::vector<double> bright_losses;
  for (const Hold& hold : holds) {
    const std::size_t part = hold.span.size() / 4;
    if (part == 0) continue;
    // From 40 to 90% of the hold, where an overshoot is over.
    const std::span<const double> late = std::span(trace.values).subspan(hold.span.first + part * 8 / 5, 2 * part);
    const double gain = tapered_mean(late.last(part)) - tapered_mean(late.first(part));
    if (hold.level < darkest.level + hold_limits::outer_share_of_span * span) dark_gains.push_back(gain);
    if (hold.level > brightest.level - hold_limits::outer_share_of_span * span) bright_losses.push_back(-gain);
  }
  const auto is_clear = [&](const std::vector<double>& sags) {
    if (sags.size() < hold_limits::fewest_sagging_holds) return false;
    const double error = robust_deviation(sags) / std::sqrt(static_cast<double>(sags.size()));
    return median(sags) >
           std::max(hold_limits::least_sag_in_a_hold * span, hold_limits::least_sag_over_scatter * error);
  };
  return is_clear(dark_gains) && is_clear(bright_losses);
}

Step step_between(const Trace& trace, const Hold& from, const Hold& to, Seconds longest) {
  const std::size_t edge = to.span.first;
  const std::size_t before = std::min(from.span.size(), trace.samples_in(longest));
  const std::size_t after = std::min(to.span.size(), trace.samples_in(longest));
  // However short the first hold, its plateau must end clear of the edge.
  const std::size_t guard = std::min(std::max(before, after) / 10, before / 3);
  // Where the recording starts shortly before the edge, all that there is of the first hold is needed.
  std::size_t start = edge - before / 2;
  if (from.span.first == 0 && before < after / 2) start = 0;
  // The plateau after the edge runs from 50 to 90% of its hold: settled, and clear of the next edge.
  Step step{.before = {start, edge - guard},
            .after = {edge + after / 2, edge + after * 9 / 10},
            .window = {edge - guard * 3 / 2, edge + after * 6 / 10}};
  const auto level = [&](SampleSpan span) {
    return tapered_mean(std::span(trace.values).subspan(span.first, span.size()));
  };
  step.from_level = level(step.before);
  step.to_level = level(step.after);
  return step;
}

}  // namespace screenproof
