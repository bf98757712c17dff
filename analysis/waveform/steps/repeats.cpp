#include "analysis/waveform/steps/repeats.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace repeat_limits {
// Repeats are compared after this much smoothing, and may be this early or late.
constexpr Milliseconds glitch_smoothing{1};
// Of the step. A repeat that strays less is kept, however alike the others are.
constexpr double least_stray = 0.02;
// A spoiled repeat strays this many times as far as the median one.
constexpr double stray_over_usual = 4;
// Or, where there are only two, this many standard deviations of the noise.
constexpr double stray_over_noise = 10;
// Repeats. With fewer, a display's habit cannot be told from chance glitches.
constexpr std::size_t enough_to_tell = 8;
// With more, none is left out.
constexpr std::size_t most_spoiled_in_ten = 3;
}  // namespace repeat_limits

struct Alignment {
  std::size_t middle = 0;
  std::size_t length = 0;
};

Alignment usual_alignment(const std::vector<Progress>& repeats, const std::vector<std::size_t>& middles) {
  std::vector<double> before;
  std::vector<double> after;
  for (std::size_t i = 0; i < repeats.size(); ++i) {
    before.push_back(static_cast<double>(middles[i]));
    after.push_back(static_cast<double>(repeats[i].values.size() - middles[i]));
  }
  const auto middle = static_cast<std::size_t>(std::max(1.0, median(before)));
  return {middle, middle + static_cast<std::size_t>(median(after))};
}

Progress shifted(const Progress& repeat, std::size_t middle, Alignment alignment) {
  Progress moved{std::vector<double>(alignment.length), std::vector<double>(alignment.length),
                 std::vector<bool>(alignment.length)};
  for (std::size_t i = 0; i < alignment.length; ++i) {
    const std::size_t source =
        std::min(std::max(i + middle, alignment.middle) - alignment.middle, repeat.values.size() - 1);
    moved.values[i] = repeat.values[source];
    // Beyond the repeat's own ends, the weight stays zero.
    if (source + alignment.middle == i + middle) moved.weights[i] = repeat.weights[source];
    moved.calm[i] = repeat.calm[source];
  }
  return moved;
}

std::vector<double> weighted_mean(std::span<const Progress> repeats, bool calm_only) {
  std::vector<double> sums(repeats[0].values.size());
  std::vector<double> weights(sums.size());
  for (const Progress& repeat : repeats) {
    for (std::size_t i = 0; i < sums.size(); ++i) {
      if (calm_only && !repeat.calm[i]) continue;
      const double weight = repeat.weights[i];
      sums[i] += weight * repeat.values[i];
      weights[i] += weight;
    }
  }
  for (std::size_t i = 0; i < sums.size(); ++i) {
    if (weights[i] > 0) sums[i] /= weights[i];
  }
  bridge_gaps(sums, weights);
  return sums;
}

// How far `trace` strays from `usual`, allowing it to be early or late by `slack` samples.
double stray(const std::vector<double>& trace, const std::vector<double>& usual, std::size_t slack) {
  double furthest = 0;
  for (std::size_t i = slack; i + slack < trace.size(); ++i) {
    const auto [lowest, highest] = std::minmax({usual[i - slack], usual[i], usual[i + slack]});
    furthest = std::max({furthest, lowest - trace[i], trace[i] - highest});
  }
  return furthest;
}

double path_length(const std::vector<double>& trace, std::size_t stride) {
  double length = 0;
  for (std::size_t i = stride; i < trace.size(); i += stride) length += std::abs(trace[i] - trace[i - stride]);
  return length;
}

std::vector<bool> find_spoiled(const std::vector<Progress>& repeats, std::size_t smoothing) {
  std::vector<std::vector<double>> traces;
  for (const Progress& repeat : repeats) traces.push_back(moving_average(weighted_mean({&repeat, 1}, true), smoothing));
  std::vector<bool> spoiled(repeats.size());
  if (repeats.size() == 2) {
    // Two cannot outvote each other, but a glitch makes a detour that a sound repeat lacks.
    const double extra = path_length(traces[0], smoothing) - path_length(traces[1], smoothing);
    const std::size_t longer = extra > 0 ? 0 : 1;
    const double noise = robust_deviation(
        {traces[1 - longer].begin() + static_cast<std::ptrdiff_t>(traces[0].size() / 2), traces[1 - longer].end()});
    const double apart = stray(traces[longer], traces[1 - longer], smoothing);
    spoiled[longer] = apart > std::max(repeat_limits::least_stray, repeat_limits::stray_over_noise * noise) &&
                      std::abs(extra) > apart;
    return spoiled;
  }
  std::vector<double> usual(traces[0].size());
  std::vector<double> column(traces.size());
  for (std::size_t i = 0; i < usual.size(); ++i) {
    for (std::size_t repeat = 0; repeat < traces.size(); ++repeat) column[repeat] = traces[repeat][i];
    const auto centre = column.begin() + static_cast<std::ptrdiff_t>(column.size() / 2);
    std::nth_element(column.begin(), centre, column.end());
    usual[i] = *centre;
  }
  std::vector<double> strays;
  for (const std::vector<double>& trace : traces) strays.push_back(stray(trace, usual, smoothing));
  const double limit = std::max(repeat_limits::least_stray, repeat_limits::stray_over_usual * median(strays));
  for (std::size_t i = 0; i < strays.size(); ++i) spoiled[i] = strays[i] > limit;
  // What happens this often is the display's own doing, and must count.
  const auto count = static_cast<std::size_t>(std::count(spoiled.begin(), spoiled.end(), true));
  if (repeats.size() >= repeat_limits::enough_to_tell &&
      count * 10 > repeats.size() * repeat_limits::most_spoiled_in_ten)
    spoiled.assign(repeats.size(), false);
  return spoiled;
}

}  // namespace

AveragedStep average_repeats(const std::vector<Progress>& repeats, double rate_hz) {
  std::vector<std::size_t> middles;
  for (const Progress& repeat : repeats) middles.push_back(repeat.middle());
  const Alignment alignment = usual_alignment(repeats, middles);
  std::vector<Progress> lined_up;
  for (std::size_t i = 0; i < repeats.size(); ++i) lined_up.push_back(shifted(repeats[i], middles[i], alignment));

  AveragedStep averaged{
      .progress = {.rate_hz = rate_hz}, .calm_progress = {.rate_hz = rate_hz}, .middle = alignment.middle};
  const std::vector<bool> spoiled =
      find_spoiled(lined_up, averaged.progress.samples_in(repeat_limits::glitch_smoothing));
  std::vector<Progress> sound;
  for (std::size_t i = 0; i < lined_up.size(); ++i) {
    if (!spoiled[i]) sound.push_back(std::move(lined_up[i]));
  }
  averaged.used = sound.size();
  averaged.spoiled = repeats.size() - sound.size();
  averaged.progress.values = weighted_mean(sound, false);
  averaged.calm_progress.values = weighted_mean(sound, true);
  return averaged;
}

}  // namespace screenproof
