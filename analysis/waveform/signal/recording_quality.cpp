#include "analysis/waveform/signal/recording_quality.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

namespace quality_limits {
// Recorders' clocks and rounded time stamps put a nominal rate a little off.
constexpr double rate_allowance = 0.98;
// Of the light. Two values that lie closer are the recorder's last bit, not a square wave.
constexpr double coarsest_toggle = 0.05;
// Fewer may share the outermost value by chance.
constexpr std::size_t fewest_clipped_samples = 8;
// Values that lie closer together than this differ by noise, not by being other levels.
constexpr double fine_share_of_span = 0.005;
// Of the recorder. Rounding alone seldom swings a fourth difference further.
constexpr double rounding_steps = 3;
// Noise swings at most samples, and a curve at hardly any.
constexpr std::size_t most_samples_per_swing = 4;
// In samples. A signal that is back at its extreme sooner is a fast ripple.
constexpr std::size_t longest_mean_absence = 32;
// An extreme this near the dark level is darkness, where a recorder that stops loses nothing.
constexpr double dark_share_of_span = 0.01;
// The quantile that stands for the lowest light, so that a glitch does not.
constexpr double low_share = 0.02;
// How far below zero that may lie. AC coupling takes it much further.
constexpr double deepest_share_of_mean = 0.5;
// Of the samples, on one value and on two. Under 0.4 steps of noise leave more there, and bend a reading by over 1 dB.
constexpr double most_on_one_value = 0.78;
constexpr double most_on_two_values = 0.985;
}  // namespace quality_limits

// The outermost few values on one side of a recording, outermost first, and how often each occurs.
class Extremes {
 public:
  // `side` is 1 for the highest values and -1 for the lowest.
  Extremes(std::span<const float> samples, float side) : side_(side) {
    values_.fill(-std::numeric_limits<float>::infinity());
    for (const float sample : samples) {
      if (sample * side >= values_.back()) add(sample * side);
    }
  }

  float outermost() const { return values_[0] * side_; }
  std::size_t count() const { return counts_[0]; }
  // Noise thins out toward its extremes, unless something stops it.
  bool piles_up() const {
    return counts_[0] >= quality_limits::fewest_clipped_samples + 3 * (counts_[1] + counts_[2] + counts_[3]) / 2;
  }

  // True where the values next to the outermost lie as close together as only noise puts them.
  bool has_fine_neighbours(double span) const {
    return values_[1] - values_.back() < quality_limits::fine_share_of_span * span;
  }

 private:
  void add(float value) {
    std::size_t at = 0;
    while (values_[at] > value) ++at;
    if (values_[at] != value) {
      for (std::size_t i = values_.size() - 1; i > at; --i) {
        values_[i] = values_[i - 1];
        counts_[i] = counts_[i - 1];
      }
      values_[at] = value;
      counts_[at] = 0;
    }
    ++counts_[at];
  }

  float side_;
  std::array<float, 4> values_{};
  std::array<std::size_t, 4> counts_{};
};

double smallest_step(std::span<const float> samples) {
  float smallest = std::numeric_limits<float>::infinity();
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i] != samples[i - 1]) smallest = std::min(smallest, std::abs(samples[i] - samples[i - 1]));
  }
  return smallest;
}

// A quiet signal rests on one value by itself. Only where the rest is noisy does a flat extreme prove clipping.
// The fourth difference of noise swings from side to side by more than rounding explains; that of a curve does not.
bool is_noisy_between(std::span<const float> samples, float lowest, float highest) {
  const double least_swing = quality_limits::rounding_steps * smallest_step(samples);
  std::size_t inside = 0;
  std::size_t examined = 0;
  std::size_t swings = 0;
  double previous = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    ++inside;
    if (samples[i] <= lowest || samples[i] >= highest) inside = 0;
    if (inside < 5) continue;
    const double difference =
        samples[i] - 4.0 * samples[i - 1] + 6.0 * samples[i - 2] - 4.0 * samples[i - 3] + samples[i - 4];
    if (inside > 5) {
      ++examined;
      if (difference * previous < 0 && std::min(std::abs(difference), std::abs(previous)) > least_swing) ++swings;
    }
    previous = difference;
  }
  return swings * quality_limits::most_samples_per_swing > examined;
}

// A fast ripple never stays off the limit for long enough to show its noise that way.
bool keeps_returning_to(std::span<const float> samples, float extreme) {
  std::size_t away = 0;
  std::size_t returns = 0;
  for (std::size_t i = 1; i < samples.size(); ++i) {
    if (samples[i - 1] == extreme) continue;
    ++away;
    if (samples[i] == extreme) ++returns;
  }
  return away < quality_limits::longest_mean_absence * returns;
}

std::string clipping_problem(const Waveform& waveform, const Extremes& low, const Extremes& high, double dark) {
  const double span = high.outermost() - low.outermost();
  std::size_t clipped = waveform.over_range;
  for (const Extremes* side : {&high, &low}) {
    const float value = side->outermost();
    if (std::abs(value - dark) <= quality_limits::dark_share_of_span * span) continue;
    const auto& limits = waveform.full_scale;
    const bool at_limit = limits && (value <= limits->lowest || value >= limits->highest) &&
                          side->count() >= quality_limits::fewest_clipped_samples;
    const auto would_be_noisy = [&] {
      return is_noisy_between(waveform.samples, low.outermost(), high.outermost()) ||
             (side->has_fine_neighbours(span) && keeps_returning_to(waveform.samples, value));
    };
    if (at_limit || (side->piles_up() && would_be_noisy())) clipped += side->count();
  }
  if (clipped == 0) return {};
  return fmt::format(
      "the signal is clipped: {} of its samples lie at the recorder's limit. Lower the probe's gain or "
      "widen the input range, and record again",
      clipped);
}

}  // namespace

std::string recording_problem(const Waveform& waveform, double least_rate_hz, double dark) {
  if (waveform.sample_rate_hz < quality_limits::rate_allowance * least_rate_hz) {
    return fmt::format(
        "the sample rate is {:.5g} Hz, and this test needs at least {:g} Hz. Record faster or, if the "
        "file's rate is wrong, give {}",
        waveform.sample_rate_hz, least_rate_hz, name_of(sample_rate_setting));
  }
  if (!waveform.timing_fault.empty()) {
    return fmt::format(
        "the samples are not evenly spaced: {}. Record in one piece or, if only the time stamps are "
        "wrong, give {}",
        waveform.timing_fault, name_of(sample_rate_setting));
  }
  if (lower_case(waveform.unit).starts_with("db"))
    return fmt::format("the samples are in {}, which is not proportional to light. Save them on a linear scale",
                       waveform.unit);
  const Extremes low(waveform.samples, -1);
  const Extremes high(waveform.samples, 1);
  if (waveform.is_luminance() && low.outermost() + high.outermost() < 2 * dark)
    return "the luminance lies mostly below zero. Check the probe's calibration and its dark level, and record again";
  const bool only_toggles =
      low.count() + high.count() >= waveform.samples.size() &&
      high.outermost() - low.outermost() <= quality_limits::coarsest_toggle * std::abs(high.outermost() - dark);
  if (only_toggles) {
    return fmt::format(
        "the signal is flat: it is clipped, or too small for the recorder to resolve. Check {}, the probe's gain and "
        "the input range, and record again",
        name_of(probe_channel_setting));
  }
  return clipping_problem(waveform, low, high, dark);
}

double undithered_step(std::span<const float> steady, std::span<const float> all, double light) {
  const double step = smallest_step(all);
  if (steady.empty() || step > quality_limits::coarsest_toggle * light) return 0;
  std::vector<float> sorted(steady.begin(), steady.end());
  const auto middle = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() / 2);
  std::nth_element(sorted.begin(), middle, sorted.end());
  const auto share_at = [&](int steps) {
    const auto count = std::ranges::count_if(
        steady, [&](float sample) { return std::abs(sample - *middle - steps * step) < step / 2; });
    return static_cast<double>(count) / static_cast<double>(steady.size());
  };
  const double on_one = share_at(0);
  const double on_two = on_one + std::max(share_at(-1), share_at(1));
  if (on_one > quality_limits::most_on_one_value || on_two > quality_limits::most_on_two_values) return step;
  return 0;
}

std::string ac_coupling_advice() {
  return fmt::format(
      "the signal has no DC level. Set the input to DC coupling (most sound cards cannot), check that the probe sees "
      "the screen and that any {} is right, and record again",
      name_of(probe_dark_setting));
}

std::string dc_level_problem(std::span<const double> light) {
  // Light is never negative, though noise takes the dark part of a PWM cycle a little below zero.
  const double average = mean(light);
  const bool has_level = average > 0 && quantile({light.begin(), light.end()}, quality_limits::low_share) >
                                            -average * quality_limits::deepest_share_of_mean;
  if (has_level) return {};
  return ac_coupling_advice();
}

}  // namespace screenproof
