#include "analysis/waveform/steps/ripple.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace ripple_limits {
// More would cost time, and find the same delays.
constexpr std::size_t most_plateaus = 16;
// One in this many, those with most ripple, are left out as perhaps hit by a glitch.
constexpr std::size_t plateaus_per_glitch = 16;
// A plateau whose ripple is weaker than that of the strongest by more adds mostly noise.
constexpr double most_times_weaker = 3;
// Of a plateau. At a longer delay, too little of it overlaps itself.
constexpr double longest_share = 0.85;
// Of the plateaus' energy. A mismatch over less means nothing.
constexpr double least_overlap = 1e-3;
// Noise has 1. Above this, copying would add more than it takes out.
constexpr double worst_mismatch = 0.7;
// A slow tail matches itself at every short delay, without repeating. A ripple's mismatch rises and dips.
constexpr double least_dip = 0.3;
// The median of this many copies outvotes a glitch in two.
constexpr std::size_t most_delays = 5;
// Times the best delay's mismatch. A worse delay is not used.
constexpr double tolerated_excess = 2;
// Beyond it, the other plateau's noise would swamp a borrowed ripple.
constexpr double most_gain = 8;
// Of the step's mean size. Where the ripple leaves less, dividing by it would give mostly noise.
constexpr double least_contrast = 0.25;
// Times the median slope: such a sample is on one of the ripple's edges.
constexpr double steep_over_usual = 7;
// A sample in transit is this far from both its neighbours,
constexpr double least_share_of_swing = 0.05;
// and this many times as far as the lower quartile of all steps, which is the noise.
constexpr double steep_over_quiet = 12;
// With fewer calm samples than one in this many, all count as calm.
constexpr std::size_t most_usable_per_calm = 4;
}  // namespace ripple_limits

std::vector<double> without_mean(const Trace& trace, SampleSpan span) {
  const std::span<const double> part = std::span(trace.values).subspan(span.first, span.size());
  const double level = tapered_mean(part);
  std::vector<double> ripple(part.size());
  std::transform(part.begin(), part.end(), ripple.begin(), [&](double value) { return value - level; });
  return ripple;
}

// The plateaus with the most ripple, leaving out the few with most of all, which a glitch may have hit.
std::vector<std::vector<double>> most_rippled(const Trace& trace, std::span<const SampleSpan> plateaus) {
  std::vector<std::pair<double, SampleSpan>> ranked;
  for (const SampleSpan& span : plateaus) {
    if (span.size() > 0) ranked.emplace_back(root_mean_square(without_mean(trace, span)), span);
  }
  std::stable_sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  const std::size_t skipped = ranked.size() / ripple_limits::plateaus_per_glitch;
  std::vector<std::vector<double>> chosen;
  for (std::size_t i = skipped; i < ranked.size() && chosen.size() < ripple_limits::most_plateaus; ++i) {
    if (ranked[i].first * ripple_limits::most_times_weaker > ranked[skipped].first)
      chosen.push_back(without_mean(trace, ranked[i].second));
  }
  return chosen;
}

// For each delay, the mean square difference between the plateaus and their delayed selves, over that for noise.
std::vector<double> mismatch_by_delay(const std::vector<std::vector<double>>& plateaus) {
  std::vector<double> lengths;
  for (const std::vector<double>& plateau : plateaus) lengths.push_back(static_cast<double>(plateau.size()));
  std::vector<double> shared(static_cast<std::size_t>(ripple_limits::longest_share * median(lengths)));
  std::vector<double> total(shared.size());
  for (const std::vector<double>& plateau : plateaus) {
    Spectrum spectrum = fourier_transform(plateau, 2 * plateau.size());
    for (std::complex<double>& bin : spectrum) bin = std::norm(bin);
    const std::vector<double> correlation = inverse_fourier_transform(spectrum);
    double energy = 2 * correlation[0];
    for (std::size_t delay = 0; delay < std::min(shared.size(), plateau.size()); ++delay) {
      shared[delay] += 2 * correlation[delay] / correlation[0];
      total[delay] += energy / correlation[0];
      energy -= std::pow(plateau[delay], 2) + std::pow(plateau[plateau.size() - 1 - delay], 2);
    }
  }
  for (std::size_t delay = 0; delay < shared.size(); ++delay) {
    if (total[delay] > ripple_limits::least_overlap * total[0]) {
      shared[delay] = std::max(0.0, 1 - shared[delay] / total[delay]);
    } else {
      shared[delay] = 1;
    }
  }
  return shared;
}

// Long delays reach far in few copies, and each copy adds its slip.
std::vector<std::size_t> delays_for(const Ripple& ripple, std::size_t plateau_length) {
  std::vector<std::size_t> delays;
  double best = 0;
  for (const Ripple::Delay& delay : ripple.delays) {
    if (delay.samples > plateau_length || delay.samples * 4 < std::min(plateau_length, ripple.delays[0].samples * 4))
      continue;
    if (delays.empty()) best = delay.mismatch;
    if (delays.size() == ripple_limits::most_delays || delay.mismatch > ripple_limits::tolerated_excess * best + 1e-9)
      break;
    delays.push_back(delay.samples);
  }
  return delays;
}

// The plateau, continued through the window. Nothing if it is too short.
std::optional<std::vector<double>> continued(const Trace& trace, const Ripple& ripple, SampleSpan plateau,
                                             SampleSpan window, bool backward) {
  const std::vector<std::size_t> delays = delays_for(ripple, plateau.size());
  if (delays.empty()) return std::nullopt;
  const std::size_t first = std::min(plateau.first, window.first);
  std::vector<double> light(trace.values.begin() + static_cast<std::ptrdiff_t>(first),
                            trace.values.begin() + static_cast<std::ptrdiff_t>(std::max(plateau.end, window.end)));
  std::vector<double> copies(delays.size());
  const auto fill = [&](std::size_t at) {
    for (std::size_t i = 0; i < delays.size(); ++i) {
      if (backward) {
        copies[i] = light[at + delays[i]];
      } else {
        copies[i] = light[at - delays[i]];
      }
    }
    std::sort(copies.begin(), copies.end());
    light[at] = (copies[copies.size() / 2] + copies[(copies.size() - 1) / 2]) / 2;
  };
  if (backward) {
    for (std::size_t at = plateau.first - first; at-- > 0;) fill(at);
  } else {
    for (std::size_t at = plateau.end - first; at < light.size(); ++at) fill(at);
  }
  const auto start = light.begin() + static_cast<std::ptrdiff_t>(window.first - first);
  return std::vector<double>(start, start + static_cast<std::ptrdiff_t>(window.size()));
}

// A plateau that is too short takes the other one's ripple, in proportion to the light.
std::vector<double> own_or_borrowed(const std::optional<std::vector<double>>& own,
                                    const std::optional<std::vector<double>>& other, double other_light, double light,
                                    double black, std::size_t length) {
  if (own) return *own;
  std::vector<double> values(length, black + light);
  if (!other || light <= 0 || light > ripple_limits::most_gain * other_light) return values;
  for (std::size_t i = 0; i < length; ++i) values[i] = black + ((*other)[i] - black) * light / other_light;
  return values;
}

void mark_steep_samples(std::span<const double> light, std::vector<bool>& calm) {
  std::vector<double> slopes(light.size() - 1);
  for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = std::abs(light[i + 1] - light[i]);
  const double steep =
      ripple_limits::steep_over_usual * std::max(median(slopes), mean(slopes) / ripple_limits::steep_over_usual);
  for (std::size_t i = 0; i < slopes.size(); ++i) {
    if (slopes[i] > steep) calm[i] = calm[i + 1] = false;
  }
}

// A sample taken part-way along one of the ripple's edges changes much with the least slip in time. Where most
// samples are like that, the ripple is a smooth wave, which is continued well.
void drop_samples_in_transit(std::span<const double> light, std::vector<double>& weights) {
  std::vector<double> slopes(light.size() - 1);
  for (std::size_t i = 0; i < slopes.size(); ++i) slopes[i] = std::abs(light[i + 1] - light[i]);
  const auto [lowest, highest] = std::minmax_element(light.begin(), light.end());
  const double steep = std::max(ripple_limits::least_share_of_swing * (*highest - *lowest),
                                ripple_limits::steep_over_quiet * quantile(slopes, 0.25));
  std::vector<std::size_t> in_transit;
  for (std::size_t i = 1; i < slopes.size(); ++i) {
    const bool one_way = (light[i] > light[i - 1]) == (light[i + 1] > light[i]);
    if (one_way && std::min(slopes[i - 1], slopes[i]) > steep) in_transit.push_back(i);
  }
  if (in_transit.size() * 2 > light.size()) return;
  for (const std::size_t i : in_transit) weights[i] = 0;
}

// A ripple of a few samples a period has every sample on an edge. Leaving them all out would hide any overshoot.
void keep_enough_calm(Progress& progress) {
  std::size_t usable = 0;
  std::size_t calm = 0;
  for (std::size_t i = 0; i < progress.weights.size(); ++i) {
    if (progress.weights[i] <= 0) continue;
    ++usable;
    if (progress.calm[i]) ++calm;
  }
  if (calm * ripple_limits::most_usable_per_calm < usable) progress.calm.assign(progress.calm.size(), true);
}

// A running median of three removes lone spikes, and leaves any edge that only rises or only falls as it is.
void remove_spikes(std::vector<double>& values) {
  double previous = values.front();
  for (std::size_t i = 1; i + 1 < values.size(); ++i) {
    const double here = values[i];
    values[i] = std::clamp(here, std::min(previous, values[i + 1]), std::max(previous, values[i + 1]));
    previous = here;
  }
}

}  // namespace

Ripple find_ripple(const Trace& trace, std::span<const SampleSpan> plateaus) {
  const std::vector<std::vector<double>> chosen = most_rippled(trace, plateaus);
  if (chosen.empty()) return {};
  const std::vector<double> mismatch = mismatch_by_delay(chosen);
  Ripple ripple;
  double highest = 0;
  for (std::size_t delay = 1; delay + 1 < mismatch.size(); ++delay) {
    const double here = mismatch[delay];
    highest = std::max(highest, here);
    if (here < mismatch[delay - 1] && here <= mismatch[delay + 1] &&
        here < std::min(ripple_limits::worst_mismatch, highest - ripple_limits::least_dip)) {
      ripple.delays.push_back({delay, here});
    }
  }
  if (ripple.delays.empty()) return {};
  ripple.period = ripple.delays[0].samples;
  std::stable_sort(ripple.delays.begin(), ripple.delays.end(), [](auto a, auto b) { return a.mismatch < b.mismatch; });
  return ripple;
}

std::size_t Progress::middle() const {
  std::size_t best = 0;
  double best_sum = 0;
  double sum = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    sum += 0.5 - std::clamp(values[i], -0.5, 1.5);
    if (sum <= best_sum) continue;
    best_sum = sum;
    best = i + 1;
  }
  return std::min(best, values.size() - 1);
}

void bridge_gaps(std::vector<double>& values, std::span<const double> weights) {
  std::optional<std::size_t> last;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (weights[i] <= 0) continue;
    if (last) {
      for (std::size_t gap = *last + 1; gap < i; ++gap) {
        values[gap] =
            std::lerp(values[*last], values[i], static_cast<double>(gap - *last) / static_cast<double>(i - *last));
      }
    } else {
      std::fill_n(values.begin(), i, values[i]);
    }
    last = i;
  }
  if (last) std::fill(values.begin() + static_cast<std::ptrdiff_t>(*last), values.end(), values[*last]);
}

Progress step_progress(const Trace& trace, const Ripple& ripple, const Step& step, double black) {
  const std::size_t length = step.window.size();
  const auto own_before = continued(trace, ripple, step.before, step.window, false);
  const auto own_after = continued(trace, ripple, step.after, step.window, true);
  const double from_light = step.from_level - black;
  const double to_light = step.to_level - black;
  const std::vector<double> before = own_or_borrowed(own_before, own_after, to_light, from_light, black, length);
  const std::vector<double> after = own_or_borrowed(own_after, own_before, from_light, to_light, black, length);

  Progress progress{std::vector<double>(length), std::vector<double>(length), std::vector<bool>(length, true)};
  for (std::size_t i = 0; i < length; ++i) {
    const double contrast = (after[i] - before[i]) / (step.to_level - step.from_level);
    if (contrast < ripple_limits::least_contrast) continue;
    progress.values[i] = (trace.values[step.window.first + i] - before[i]) / (after[i] - before[i]);
    progress.weights[i] = contrast * contrast;
  }
  if (!ripple.delays.empty()) drop_samples_in_transit(to_light > from_light ? after : before, progress.weights);
  bridge_gaps(progress.values, progress.weights);
  if (!ripple.delays.empty()) {
    mark_steep_samples(before, progress.calm);
    mark_steep_samples(after, progress.calm);
    keep_enough_calm(progress);
    remove_spikes(progress.values);
  }
  return progress;
}

}  // namespace screenproof
