#include "analysis/waveform/flicker/frame_signs.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

using LightRipple = FrameSigns::Ripple;

namespace ripple_shape_limits {
// Half the slowest video rate, and beyond the fastest display.
constexpr double lowest_hz = 11;
constexpr double highest_hz = 700;
constexpr std::size_t most_candidates = 60;
// The square sweep puts lines 2 Hz each side of its two rates, and the others put them closer.
constexpr double lone_reach_hz = 5;
// Of the fundamental. A sawtooth has a half and a third; a lamp on the mains a fifth and a tenth.
constexpr double least_second_harmonic = 0.3;
constexpr double least_third_harmonic = 0.15;
// Pixels do not fade this far in a frame.
constexpr double least_pulse_amplitude = 0.05;
// A brief dip's second harmonic is nearly as strong as its first, which is under this much of the mean.
constexpr double dip_second_harmonic = 0.85;
constexpr double largest_dip_amplitude = 0.3;
// Of its fundamental. A stronger line is a ripple of its own.
constexpr double strongest_harmonic = 1.5;
// Of the power at the rates that seem to vary. A sweep spreads its own over all of them.
constexpr double beating_power_share = 0.3;
constexpr double beating_reach = 1.15;
}  // namespace ripple_shape_limits

namespace order_limits {
// Of the noise in the change from sample to sample, which does not reach it by chance.
constexpr double least_jump = 6;
// Of the largest changes, so that a signal without noise is not marked all along its slopes.
constexpr double least_share_of_jumps = 0.1;
constexpr double jump_quantile = 0.998;
// From 625 Hz down to 19 Hz.
constexpr Milliseconds shortest_frame{1.6};
constexpr Milliseconds longest_frame{52};
// Frames fill nearly all the time, and none is ten times another. Interference comes far less evenly.
constexpr double least_timed_share = 0.85;
constexpr double widest_range = 10;
// Of the frames, at each end.
constexpr double outer_share = 0.1;
// Less could be the rounding of a fixed period to whole samples.
constexpr double least_spread_samples = 3;
constexpr double least_range = 1.12;
// Marks that are missed at a fixed rate leave whole multiples of its period.
constexpr double multiple_tolerance = 0.1;
constexpr double most_multiples = 0.85;
// Of the time. A square sweep loses the frames beside each switch, up to a quarter of it.
constexpr double least_ordered_share = 0.65;
// The correlation of each frame's rate with the next's.
constexpr double least_gradual_correlation = 0.85;
constexpr double most_random_correlation = 0.4;
// Of the time, in the middle third of the range. A zigzag spends a third there, and a sine a fifth.
constexpr double least_gradual_middle = 0.12;
constexpr double most_switched_middle = 0.04;
}  // namespace order_limits

LightRipple::Shape ripple_shape(const SpectralLine& line, const LineSpectrum& spectrum) {
  const double second = spectrum.amplitude_at(2 * line.hz) / line.amplitude;
  const double third = spectrum.amplitude_at(3 * line.hz) / line.amplitude;
  const bool is_dip =
      second >= ripple_shape_limits::dip_second_harmonic && line.amplitude < ripple_shape_limits::largest_dip_amplitude;
  if (line.amplitude >= ripple_shape_limits::least_pulse_amplitude && !is_dip) return LightRipple::Shape::pulses;
  if (second >= ripple_shape_limits::least_second_harmonic && third >= ripple_shape_limits::least_third_harmonic)
    return LightRipple::Shape::marks;
  return LightRipple::Shape::smooth;
}

std::vector<LightRipple> steady_ripples(const LineSpectrum& spectrum, const FoldedRipple& folded) {
  const std::span<const SpectralLine> peaks =
      spectrum.peaks_between(ripple_shape_limits::lowest_hz, ripple_shape_limits::highest_hz);
  std::vector<SpectralLine> lines(peaks.begin(), peaks.end());
  std::sort(lines.begin(), lines.end(), [](SpectralLine a, SpectralLine b) { return a.amplitude > b.amplitude; });
  lines.resize(std::min(lines.size(), ripple_shape_limits::most_candidates));
  std::erase_if(lines, [&](const SpectralLine& line) {
    return spectrum.is_side_lobe(line) || !spectrum.stands_out(line) || folded.explains(line);
  });
  std::vector<LightRipple> ripples;
  for (const SpectralLine& line : lines) {
    if (spectrum.rivals_of(line, ripple_shape_limits::lone_reach_hz) > 0) continue;
    // Also of a line that is not steady: a square sweep from 40 to 240 Hz ripples at 240 Hz throughout.
    const bool is_harmonic = std::any_of(lines.begin(), lines.end(), [&](const SpectralLine& lower) {
      return lower.hz < line.hz && std::abs(std::remainder(line.hz, lower.hz)) < spectrum.resolution_hz() &&
             line.amplitude < ripple_shape_limits::strongest_harmonic * lower.amplitude;
    });
    if (!is_harmonic) ripples.push_back({line.hz, line.amplitude, ripple_shape(line, spectrum)});
  }
  return ripples;
}

double timed_share_of(const FramePeriods& periods, const Trace& light) {
  double seconds = 0;
  for (const Point& rate : periods.rates) seconds += 1 / rate.y;
  return seconds * light.rate_hz / static_cast<double>(light.values.size());
}

double correlation_with_next(const std::vector<Point>& rates) {
  double average = 0;
  for (const Point& rate : rates) average += rate.y / static_cast<double>(rates.size());
  double shared = 0;
  double whole = 0;
  for (std::size_t i = 1; i < rates.size(); ++i) {
    shared += (rates[i].y - average) * (rates[i - 1].y - average);
    whole += (rates[i].y - average) * (rates[i].y - average);
  }
  return shared / whole;
}

// Frames timed by the jump with which the light recovers at each refresh. `sign` is that of the jump.
FramePeriods frames_between_jumps(const Trace& light, double sign) {
  std::vector<double> changes(light.values.size() - 1);
  for (std::size_t i = 0; i < changes.size(); ++i) changes[i] = sign * (light.values[i + 1] - light.values[i]);
  const double least = std::max(order_limits::least_jump * robust_deviation(changes),
                                order_limits::least_share_of_jumps * quantile(changes, order_limits::jump_quantile));
  FramePeriods periods{.finding = FramePeriods::Finding::varies};
  std::vector<double> lengths;
  std::size_t last = 0;
  for (std::size_t i = 1; i < changes.size(); ++i) {
    const auto length = static_cast<double>(i - last);
    if (changes[i] <= least || changes[i - 1] > least || light.time_of(length) < order_limits::shortest_frame) continue;
    if (last > 0 && light.time_of(length) <= order_limits::longest_frame) {
      periods.rates.push_back({light.time_of(static_cast<double>(last)).count(), light.rate_hz / length});
      lengths.push_back(length);
    }
    last = i;
  }
  if (timed_share_of(periods, light) < order_limits::least_timed_share) return {};
  const double shortest = quantile(lengths, order_limits::outer_share);
  const double longest = quantile(lengths, 1 - order_limits::outer_share);
  if (longest - shortest < order_limits::least_spread_samples || longest < order_limits::least_range * shortest ||
      longest > order_limits::widest_range * shortest) {
    return {};
  }
  periods.lowest_hz = light.rate_hz / longest;
  periods.highest_hz = light.rate_hz / shortest;
  const double slack = order_limits::multiple_tolerance * shortest;
  const auto multiples = std::count_if(lengths.begin(), lengths.end(), [&](double length) {
    return std::abs(std::remainder(length, shortest)) <= slack * std::round(length / shortest) / 2 + 1;
  });
  const bool may_be_missed_marks =
      longest > 2 * (shortest - slack) &&
      static_cast<double>(multiples) > order_limits::most_multiples * static_cast<double>(lengths.size());
  if (may_be_missed_marks) return {};
  return periods;
}

FrameSigns::Order order_of(const FramePeriods& periods) {
  const double correlation = correlation_with_next(periods.rates);
  if (correlation <= order_limits::most_random_correlation) return FrameSigns::Order::unclear;
  double middle = 0;
  double whole = 0;
  for (const Point& rate : periods.rates) {
    const double height = (rate.y - periods.lowest_hz) / (periods.highest_hz - periods.lowest_hz);
    if (height > 1.0 / 3 && height < 2.0 / 3) middle += 1 / rate.y;
    whole += 1 / rate.y;
  }
  if (correlation >= order_limits::least_gradual_correlation && middle >= order_limits::least_gradual_middle * whole)
    return FrameSigns::Order::gradual;
  if (middle <= order_limits::most_switched_middle * whole) return FrameSigns::Order::two_rates;
  return FrameSigns::Order::unclear;
}

// The marks of two steady ripples together come early and late by turns.
void undo_beating(FrameReading& reading, const LineSpectrum& spectrum) {
  const double lowest_hz = reading.periods.lowest_hz / ripple_shape_limits::beating_reach;
  const double highest_hz = reading.periods.highest_hz * ripple_shape_limits::beating_reach;
  const double least_power = ripple_shape_limits::beating_power_share * spectrum.power_between(lowest_hz, highest_hz);
  for (const LightRipple& ripple : reading.signs.ripples) {
    if (ripple.hz < lowest_hz || ripple.hz > highest_hz || ripple.amplitude * ripple.amplitude < least_power) continue;
    reading.periods.finding = FramePeriods::Finding::fixed;
    reading.periods.lowest_hz = reading.periods.highest_hz = ripple.hz;
    return;
  }
}

}  // namespace

FrameReading read_frames(const Trace& light, const LineSpectrum& spectrum, const FoldedRipple& folded) {
  FrameReading reading{find_frame_periods(light), {.ripples = steady_ripples(spectrum, folded)}};
  bool is_random = false;
  for (const double sign : {1.0, -1.0}) {
    FramePeriods jumps = frames_between_jumps(light, sign);
    if (jumps.rates.empty()) continue;
    // Frames that jump in step with a steady ripple are that ripple's, split or joined by noise.
    const bool has_steady_marks =
        std::any_of(reading.signs.ripples.begin(), reading.signs.ripples.end(),
                    [](const LightRipple& ripple) { return ripple.shape != LightRipple::Shape::smooth; });
    if (has_steady_marks) break;
    is_random = std::abs(correlation_with_next(jumps.rates)) <= order_limits::most_random_correlation;
    if (is_random || reading.periods.finding != FramePeriods::Finding::varies) reading.periods = std::move(jumps);
    break;
  }
  if (reading.periods.finding == FramePeriods::Finding::varies) undo_beating(reading, spectrum);
  reading.signs.timed_share = timed_share_of(reading.periods, light);
  if (reading.periods.finding != FramePeriods::Finding::varies) return reading;
  if (is_random) {
    reading.signs.order = FrameSigns::Order::random;
  } else if (reading.signs.timed_share >= order_limits::least_ordered_share) {
    reading.signs.order = order_of(reading.periods);
  }
  return reading;
}

}  // namespace screenproof
