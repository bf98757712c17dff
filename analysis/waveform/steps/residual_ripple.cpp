#include "analysis/waveform/steps/residual_ripple.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// One value for each 6 ms block that is bright enough to show its ripple, as a share of the block's peak.
struct RippleBlocks {
  std::vector<double> changes;  // From one sample to the next.
  std::vector<double> duties;   // The mean.
};

RippleBlocks ripple_blocks(const Trace& trace, double bright_share_of_span) {
  constexpr Milliseconds block_length{6};
  if (trace.values.empty()) return {};
  const auto [black, white] = std::minmax_element(trace.values.begin(), trace.values.end());
  const std::size_t length = trace.samples_in(block_length);
  RippleBlocks blocks;
  for (std::size_t first = 0; first + length <= trace.values.size(); first += length) {
    const std::span<const double> block = std::span(trace.values).subspan(first, length);
    const double peak = *std::max_element(block.begin(), block.end()) - *black;
    if (peak <= bright_share_of_span * (*white - *black)) continue;
    double path = 0;
    for (std::size_t i = 1; i < length; ++i) path += std::abs(block[i] - block[i - 1]);
    blocks.changes.push_back(path / static_cast<double>(length) / peak);
    blocks.duties.push_back((tapered_mean(block) - *black) / peak);
  }
  return blocks;
}

}  // namespace

bool ripple_beats_with_sampling(const Trace& trace) {
  constexpr double bright_share_of_span = 0.25;
  constexpr double least_change = 0.04;
  constexpr double least_wander = 1.03;
  const RippleBlocks blocks = ripple_blocks(trace, bright_share_of_span);
  return !blocks.duties.empty() && quantile(blocks.changes, 0.75) > least_change &&
         quantile(blocks.duties, 0.88) > least_wander * quantile(blocks.duties, 0.12);
}

bool pulses_slip_between_samples(const Trace& trace) {
  constexpr double bright_share_of_span = 0.05;
  constexpr double least_change = 0.1;
  // In blocks. An edge makes a shorter pause, and a level that needs no PWM a longer one.
  constexpr std::size_t shortest_pause = 3;
  constexpr std::size_t longest_pause = 25;
  constexpr std::size_t most_pauses = 4;
  const std::vector<double> changes = ripple_blocks(trace, bright_share_of_span).changes;
  const double usual = changes.empty() ? 0 : median(changes);
  std::size_t pause = 0;
  std::size_t pauses = 0;
  for (const double change : changes) {
    const bool pulsing = change * 4 > usual;
    if (pulsing && pause >= shortest_pause && pause <= longest_pause) ++pauses;
    pause = pulsing ? 0 : pause + 1;
  }
  return usual > least_change && pauses > most_pauses;
}

double ripple_left(const Trace& progress, std::size_t middle) {
  constexpr Milliseconds settling{35};
  constexpr Milliseconds quick{0.5};
  constexpr Milliseconds slow{16};
  constexpr double noise_deviations = 5;
  const std::size_t first = middle + progress.samples_in(settling);
  if (first >= progress.values.size()) return 0;
  const std::span<const double> settled = std::span(progress.values).subspan(first);
  std::vector<double> excursions = moving_average(settled, progress.samples_in(quick));
  const std::vector<double> trend = moving_average(settled, progress.samples_in(slow));
  double largest = 0;
  for (std::size_t i = 0; i < excursions.size(); ++i) {
    excursions[i] -= trend[i];
    largest = std::max(largest, std::abs(excursions[i]));
  }
  return std::max(0.0, largest - noise_deviations * robust_deviation(std::move(excursions)));
}

}  // namespace screenproof
