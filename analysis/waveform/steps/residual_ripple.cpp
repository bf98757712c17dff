#include "analysis/waveform/steps/residual_ripple.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace residual_limits {
// Holds many periods of a ripple that is near the sample rate, and little of a slow beat.
constexpr Milliseconds block_length{6};
// Of the span. In darker blocks, noise would pass for a beat.
constexpr double beat_bright_share = 0.25;
// The ripple's depth is read at this quantile of the blocks, as some levels may have none.
constexpr double change_quantile = 0.75;
// Of the peak, from sample to sample. A gentler ripple is sampled well enough.
constexpr double least_beat_change = 0.04;
// The duty's range starts here, which leaves out the blocks that hold an edge,
constexpr double low_duty_quantile = 0.12;
// and ends here.
constexpr double high_duty_quantile = 0.88;
// The ratio of those two duties above which the mean light wanders.
constexpr double least_wander = 1.03;
// Of the span. Lower than for a beat, since a block that misses its pulses is dim.
constexpr double slip_bright_share = 0.05;
// Of the peak, from sample to sample. Only pulses a few samples wide can be missed.
constexpr double least_slip_change = 0.1;
// A block whose change is this many times below the usual has no pulses.
constexpr double pause_quieter_by = 4;
// In blocks. An edge makes a shorter pause.
constexpr std::size_t shortest_pause = 3;
// A level that needs no PWM makes a longer one.
constexpr std::size_t longest_pause = 25;
// A few may be glitches.
constexpr std::size_t most_pauses = 4;
// After the edge. What is left by then is no longer the display's response.
constexpr Milliseconds settling{35};
// Anything briefer is smoothed away as noise.
constexpr Milliseconds quick{0.5};
// Anything slower is the step's own tail.
constexpr Milliseconds slow{16};
// Noise alone seldom reaches further.
constexpr double noise_deviations = 5;
}  // namespace residual_limits

// One value for each 6 ms block that is bright enough to show its ripple, as a share of the block's peak.
struct RippleBlocks {
  std::vector<double> changes;  // From one sample to the next.
  std::vector<double> duties;   // The mean.
};

RippleBlocks ripple_blocks(const Trace& trace, double bright_share_of_span) {
  if (trace.values.empty()) return {};
  const auto [black, white] = std::minmax_element(trace.values.begin(), trace.values.end());
  const std::size_t length = trace.samples_in(residual_limits::block_length);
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
  const RippleBlocks blocks = ripple_blocks(trace, residual_limits::beat_bright_share);
  return !blocks.duties.empty() &&
         quantile(blocks.changes, residual_limits::change_quantile) > residual_limits::least_beat_change &&
         quantile(blocks.duties, residual_limits::high_duty_quantile) >
             residual_limits::least_wander * quantile(blocks.duties, residual_limits::low_duty_quantile);
}

bool pulses_slip_between_samples(const Trace& trace) {
  const std::vector<double> changes = ripple_blocks(trace, residual_limits::slip_bright_share).changes;
  if (changes.empty()) return false;
  const double usual = median(changes);
  std::size_t pause = 0;
  std::size_t pauses = 0;
  for (const double change : changes) {
    const bool pulsing = change * residual_limits::pause_quieter_by > usual;
    if (pulsing && pause >= residual_limits::shortest_pause && pause <= residual_limits::longest_pause) ++pauses;
    ++pause;
    if (pulsing) pause = 0;
  }
  return usual > residual_limits::least_slip_change && pauses > residual_limits::most_pauses;
}

double ripple_left(const Trace& progress, std::size_t middle) {
  const std::size_t first = middle + progress.samples_in(residual_limits::settling);
  if (first >= progress.values.size()) return 0;
  const std::span<const double> settled = std::span(progress.values).subspan(first);
  std::vector<double> excursions = moving_average(settled, progress.samples_in(residual_limits::quick));
  const std::vector<double> trend = moving_average(settled, progress.samples_in(residual_limits::slow));
  double largest = 0;
  for (std::size_t i = 0; i < excursions.size(); ++i) {
    excursions[i] -= trend[i];
    largest = std::max(largest, std::abs(excursions[i]));
  }
  return std::max(0.0, largest - residual_limits::noise_deviations * robust_deviation(std::move(excursions)));
}

}  // namespace screenproof
