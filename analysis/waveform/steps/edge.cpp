#include "analysis/waveform/steps/edge.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace edge_limits {
// Of noise. A trace this far past 90% has passed it for good.
constexpr double clear_deviations = 3;
// Of the step, so that a trace which settles at 100% always gets clear.
constexpr double most_clearance = 0.09;
// Of the step: smoothing stops once the noise is this low.
constexpr double noise_wanted = 0.002;
// Wider smoothing would slow the edge itself.
constexpr double widest_share_of_edge = 0.25;
// The highest noisy sample of all 56 transitions seldom lies more than this many standard deviations up.
constexpr double noise_allowance = 5;
// Of the smoothings under which an overshoot is sought. A wider one would flatten it.
constexpr double widest_ms = 8;
}  // namespace edge_limits

// From the settled end of a trace that was averaged over `width`, in a way that a slow tail does not inflate.
double settled_noise(std::span<const double> smooth, std::size_t middle, std::size_t width) {
  std::vector<double> differences;
  for (std::size_t i = (middle + smooth.size()) / 2; i + width < smooth.size(); ++i) {
    differences.push_back(smooth[i + width] - smooth[i]);
  }
  if (differences.empty()) return 0;
  return robust_deviation(std::move(differences)) / std::sqrt(2.0);
}

// `outward` starts just short of half-way and heads for 1. Noise may take it over 90% several times before it is
// clear of that: the first and the last of those passes err equally, in opposite ways.
double samples_to_90_percent(const std::vector<double>& outward, double noise) {
  constexpr double level = 0.9;
  const double clear = level + std::min(edge_limits::clear_deviations * noise, edge_limits::most_clearance);
  std::optional<double> first;
  double last = 0;
  for (std::size_t i = 1; i < outward.size(); ++i) {
    if (outward[i - 1] < level && outward[i] >= level) {
      last = static_cast<double>(i) - (outward[i] - level) / (outward[i] - outward[i - 1]);
      if (!first) first = last;
    }
    if (first && outward[i] >= clear) break;
  }
  if (first) return (*first + last) / 2;
  if (outward.empty() || outward[0] >= level) return 0;
  return static_cast<double>(outward.size());
}

EdgeTimes time_smoothed_edge(std::span<const double> progress, std::size_t middle, std::size_t width) {
  const std::vector<double> smooth = moving_average(progress, width);
  const double noise = settled_noise(smooth, middle, width);
  const auto split = smooth.begin() + static_cast<std::ptrdiff_t>(middle);
  const std::vector<double> forward(split - 1, smooth.end());
  std::vector<double> backward(std::make_reverse_iterator(split + 1), smooth.rend());
  for (double& value : backward) value = 1 - value;
  return {static_cast<double>(middle) - samples_to_90_percent(backward, noise),
          static_cast<double>(middle) - 1 + samples_to_90_percent(forward, noise)};
}

}  // namespace

EdgeTimes time_edge(std::span<const double> progress, std::size_t middle) {
  middle = std::clamp<std::size_t>(middle, 1, progress.size() - 1);
  const EdgeTimes rough = time_smoothed_edge(progress, middle, 1);
  const double width = std::min(std::pow(settled_noise(progress, middle, 1) / edge_limits::noise_wanted, 2),
                                rough.length() * edge_limits::widest_share_of_edge);
  // The width is odd, so that smoothing does not shift the edge, and the least that smooths at all is 3.
  if (width < 3) return rough;
  return time_smoothed_edge(progress, middle, static_cast<std::size_t>(width - 1) | 1);
}

Overshoot find_overshoot(const Trace& progress, std::size_t middle) {
  Overshoot overshoot;
  double clearest = 0;
  for (const double width_ms : {edge_limits::widest_ms, 4.0, 2.0, 1.0, 0.5, 0.2}) {
    const std::size_t width = progress.samples_in(Milliseconds(width_ms));
    const std::vector<double> smooth = moving_average(progress.values, width);
    const double noise = settled_noise(smooth, middle, width);
    // The last stretch is the plateau itself.
    const auto first = smooth.begin() + static_cast<std::ptrdiff_t>(middle);
    const double peak = *std::max_element(first, first + (smooth.end() - first) * 3 / 4 + 1) - 1;
    if (width_ms == 1) overshoot.brief_noise = noise;
    // Where no width shows a peak clear of its noise, the widest errs least.
    if (width_ms != edge_limits::widest_ms && peak - edge_limits::noise_allowance * noise <= clearest) continue;
    clearest = std::max(0.0, peak - edge_limits::noise_allowance * noise);
    overshoot.size = std::max(0.0, peak);
    overshoot.noise = noise;
  }
  return overshoot;
}

}  // namespace screenproof
