#include "analysis/waveform/gray_to_gray/gray_repeats.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/steps/period_mean.hpp"

namespace screenproof {
namespace {

namespace gather_limits {
// Of the sample rate. Repeats that differ by less are averaged as they are.
constexpr double rate_tolerance = 0.002;
// A mean over no more than this hides no overshoot, which lasts a frame.
constexpr Milliseconds widest_mean{0.85};
// Of the step. A mean that wanders more is no better than the continuation that slipped.
constexpr double most_wander = 0.02;
// In samples: noise never repeats for so long by chance.
constexpr std::size_t fingerprint_length = 128;
// Noise turns back at one sample in this many, or more often. A trace without any is like its repeats anyway.
constexpr std::size_t most_samples_per_turn = 4;
// From this long after the edge, and for as long again, the repeats' heights are compared.
constexpr Milliseconds settling{25};
// Of the step: half of the way to its 90% point.
constexpr double most_settled_spread = 0.05;
}  // namespace gather_limits

bool holds_run(std::span<const double> values, std::span<const double> run) {
  return std::search(values.begin(), values.end(), run.begin(), run.end()) != values.end();
}

bool is_noise(std::span<const double> values) {
  std::size_t turns = 0;
  for (std::size_t i = 2; i < values.size(); ++i) {
    if ((values[i] - values[i - 1]) * (values[i - 1] - values[i - 2]) < 0) ++turns;
  }
  // A ripple turns too, but then comes round to the same values.
  const std::span<const double> start = values.first(values.size() / 4);
  return turns * gather_limits::most_samples_per_turn > values.size() && !holds_run(values.subspan(1), start);
}

// `plateaus` are those of the earlier repeats.
bool is_copy(std::span<const double> plateau, const std::vector<std::span<const double>>& plateaus) {
  const std::size_t length = std::min(gather_limits::fingerprint_length, plateau.size());
  const std::span<const double> fingerprint = plateau.subspan((plateau.size() - length) / 2, length);
  return is_noise(fingerprint) &&
         std::ranges::any_of(plateaus, [&](std::span<const double> other) { return holds_run(other, fingerprint); });
}

// A median, so that a glitch does not move it.
double settled_height(const Progress& progress, std::size_t first, std::size_t length, std::size_t period) {
  if (first + length > progress.values.size()) return 1;
  const std::vector<double> smooth = calm_mean(progress, period);
  const std::span<const double> settled = std::span(smooth).subspan(first, length);
  return median({settled.begin(), settled.end()});
}

struct FreedStep {
  Progress progress;
  std::size_t blur = 0;  // In samples.
  bool slipped = false;
};

FreedStep free_of_ripple(const Trace& trace, const Ripple& ripple, const Step& step, double black) {
  FreedStep freed{step_progress(trace, ripple, step, black)};
  if (ripple.period == 0) return freed;
  PeriodMean mean = period_mean(trace, ripple, step, ripple.period);
  freed.slipped = has_slipped(freed.progress, mean);
  if (freed.slipped && mean.width <= trace.samples_in(gather_limits::widest_mean) &&
      mean.wander <= gather_limits::most_wander)
    return {std::move(mean.progress), mean.width};
  return freed;
}

}  // namespace

GrayRepeats gather_gray_repeats(std::span<const GrayStep> steps, const std::vector<GrayRecording>& recordings,
                                const std::vector<Ripple>& ripples, double black) {
  const double rate_hz = std::ranges::max(steps, {}, &GrayStep::rate_hz).rate_hz;
  GrayRepeats gathered;
  std::vector<Progress> repeats;
  std::vector<std::span<const double>> plateaus;
  std::vector<double> heights;
  for (const GrayStep& found : steps) {
    const Trace& trace = recordings[found.recording].trace;
    FreedStep freed = free_of_ripple(trace, ripples[found.recording], found.step, black);
    const std::size_t middle = freed.progress.middle();
    gathered.edges.push_back(trace.time_of(static_cast<double>(found.step.window.first + middle)));
    const auto plateau = std::span(trace.values).subspan(found.step.after.first, found.step.after.size());
    if (is_copy(plateau, plateaus)) {
      ++gathered.copies;
      continue;
    }
    plateaus.push_back(plateau);
    if (freed.slipped) ++gathered.slipped;
    if (const std::size_t period = ripples[found.recording].period; period > 0) {
      const std::size_t settling = trace.samples_in(gather_limits::settling);
      heights.push_back(settled_height(freed.progress, middle + settling, settling, period));
    }
    gathered.blur += trace.time_of(static_cast<double>(freed.blur));
    if (std::ranges::min(freed.progress.weights) <= 0)
      gathered.doubt += trace.time_of(doubt_from_gaps(freed.progress, time_edge(freed.progress.values, middle)));
    const double ratio = rate_hz / found.rate_hz;
    if (ratio - 1 > gather_limits::rate_tolerance) freed.progress = resampled(freed.progress, ratio);
    repeats.push_back(std::move(freed.progress));
  }
  gathered.settles_unlike =
      !heights.empty() && std::ranges::max(heights) - std::ranges::min(heights) > gather_limits::most_settled_spread;
  gathered.blur /= static_cast<double>(repeats.size());
  gathered.doubt /= static_cast<double>(repeats.size());
  gathered.responses = mean_responses(repeats, rate_hz);
  return gathered;
}

}  // namespace screenproof
