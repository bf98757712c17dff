#include "analysis/waveform/steps/repeats.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/steps/edge.hpp"

namespace screenproof {
namespace {

namespace repeat_limits {
// Repeats are compared after this much smoothing, and may be this early or late.
constexpr Milliseconds glitch_smoothing{1};
// Of the step. A repeat that strays less is a usual one, however alike the others are.
constexpr double least_stray = 0.02;
// An odd repeat strays this many times as far as the median one.
constexpr double stray_over_usual = 4;
// Or, where there are only two, this many standard deviations of the noise.
constexpr double stray_over_noise = 10;
// Of its furthest point: a detour lasts for as long as it stays beyond this.
constexpr double detour_share = 0.25;
// After the smoothing. No display's frame is so short.
constexpr Milliseconds longest_spike{2};
// A response starts on its edge. A detour that keeps this far from it is something else.
constexpr Milliseconds clear_of_the_edge{3};
// Of the step. A repeat with less noise can be timed by itself.
constexpr double most_noise_alone = 0.01;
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

// Where a repeat strays furthest from the usual course.
struct Detour {
  double size = 0;  // Negative if it falls short.
  SampleSpan span;
};

// The repeat may be early or late by `slack` samples.
Detour detour_of(const std::vector<double>& trace, const std::vector<double>& usual, std::size_t slack) {
  std::vector<double> strays(trace.size());
  for (std::size_t i = slack; i + slack < trace.size(); ++i) {
    const auto [lowest, highest] = std::minmax({usual[i - slack], usual[i], usual[i + slack]});
    strays[i] = trace[i] - std::clamp(trace[i], lowest, highest);
  }
  const auto furthest = std::ranges::max_element(strays, {}, [](double stray) { return std::abs(stray); });
  const auto peak = static_cast<std::size_t>(furthest - strays.begin());
  Detour detour{*furthest, {peak, peak + 1}};
  const auto is_out = [&](std::size_t i) {
    return strays[i] * detour.size > repeat_limits::detour_share * detour.size * detour.size;
  };
  while (detour.span.first > 0 && is_out(detour.span.first - 1)) --detour.span.first;
  while (detour.span.end < strays.size() && is_out(detour.span.end)) ++detour.span.end;
  return detour;
}

double path_length(const std::vector<double>& trace, std::size_t stride) {
  double length = 0;
  for (std::size_t i = stride; i < trace.size(); i += stride) length += std::abs(trace[i] - trace[i - stride]);
  return length;
}

struct OddRepeats {
  std::vector<double> usual;                   // The course that most repeats take.
  std::vector<std::optional<Detour>> detours;  // Nothing for those that keep to it.
};

// Two cannot outvote each other, but a detour makes a longer path.
OddRepeats odd_one_of_two(const std::vector<std::vector<double>>& traces, std::size_t smoothing) {
  const double extra = path_length(traces[0], smoothing) - path_length(traces[1], smoothing);
  const std::size_t longer = extra > 0 ? 0 : 1;
  OddRepeats odd{traces[1 - longer], std::vector<std::optional<Detour>>(2)};
  const double noise =
      robust_deviation({odd.usual.begin() + static_cast<std::ptrdiff_t>(odd.usual.size() / 2), odd.usual.end()});
  const Detour detour = detour_of(traces[longer], odd.usual, smoothing);
  const double apart = std::abs(detour.size);
  if (apart > std::max(repeat_limits::least_stray, repeat_limits::stray_over_noise * noise) && std::abs(extra) > apart)
    odd.detours[longer] = detour;
  return odd;
}

OddRepeats find_odd_repeats(const std::vector<Progress>& repeats, std::size_t smoothing) {
  std::vector<std::vector<double>> traces;
  for (const Progress& repeat : repeats) traces.push_back(moving_average(weighted_mean({&repeat, 1}, true), smoothing));
  if (repeats.size() == 2) return odd_one_of_two(traces, smoothing);
  OddRepeats odd{std::vector<double>(traces[0].size())};
  std::vector<double> column(traces.size());
  for (std::size_t i = 0; i < odd.usual.size(); ++i) {
    for (std::size_t repeat = 0; repeat < traces.size(); ++repeat) column[repeat] = traces[repeat][i];
    const auto centre = column.begin() + static_cast<std::ptrdiff_t>(column.size() / 2);
    std::nth_element(column.begin(), centre, column.end());
    odd.usual[i] = *centre;
  }
  std::vector<double> sizes;
  for (const std::vector<double>& trace : traces) {
    const Detour detour = detour_of(trace, odd.usual, smoothing);
    odd.detours.emplace_back(detour);
    sizes.push_back(std::abs(detour.size));
  }
  const double limit = std::max(repeat_limits::least_stray, repeat_limits::stray_over_usual * median(sizes));
  for (std::size_t i = 0; i < sizes.size(); ++i) {
    if (sizes[i] <= limit) odd.detours[i].reset();
  }
  return odd;
}

// By rising doubt that it is the display's own doing.
enum class RepeatKind { usual, recurring, lone, glitch };

std::vector<RepeatKind> kinds_of(const std::vector<Progress>& repeats, std::size_t middle, double rate_hz) {
  const Trace clock{.rate_hz = rate_hz};
  const OddRepeats odd = find_odd_repeats(repeats, clock.samples_in(repeat_limits::glitch_smoothing));
  const EdgeTimes edge = time_edge(odd.usual, middle);
  const auto clearance = static_cast<double>(clock.samples_in(repeat_limits::clear_of_the_edge));
  const auto kind_of = [&](const std::optional<Detour>& detour) {
    if (!detour) return RepeatKind::usual;
    const SampleSpan span = detour->span;
    // Nothing in a recorder keeps time with the pattern.
    const auto is_alike = [&](const std::optional<Detour>& other) {
      return other && other->size * detour->size > 0 && other->span.first < span.end && span.first < other->span.end;
    };
    if (std::ranges::count_if(odd.detours, is_alike) > 1) return RepeatKind::recurring;
    const bool is_clear = static_cast<double>(span.first) > edge.at_90_percent + clearance ||
                          static_cast<double>(span.end) < edge.at_10_percent - clearance;
    if (is_clear || span.size() <= clock.samples_in(repeat_limits::longest_spike)) return RepeatKind::glitch;
    return RepeatKind::lone;
  };
  std::vector<RepeatKind> kinds;
  for (const std::optional<Detour>& detour : odd.detours) kinds.push_back(kind_of(detour));
  return kinds;
}

bool can_be_timed_alone(const Progress& repeat) {
  const std::span<const double> settled = std::span(repeat.values).last(repeat.values.size() / 8);
  return std::ranges::min(repeat.weights) > 0 && sample_noise(settled) < repeat_limits::most_noise_alone;
}

// The time of an average is not the average of the times where the repeats differ. So only those that are alike, and
// need each other to outweigh noise or to fill a ripple's gaps, are timed together.
double mean_length(const std::vector<Progress>& repeats, const std::vector<Progress>& lined_up,
                   const std::vector<RepeatKind>& kinds, RepeatKind most_doubtful, std::size_t middle) {
  std::vector<double> lengths;
  std::vector<Progress> together;
  for (std::size_t i = 0; i < repeats.size(); ++i) {
    if (kinds[i] > most_doubtful) continue;
    if (kinds[i] == RepeatKind::usual && !can_be_timed_alone(repeats[i])) {
      together.push_back(lined_up[i]);
    } else {
      lengths.push_back(time_edge(repeats[i].values, repeats[i].middle()).length());
    }
  }
  if (!together.empty())
    lengths.insert(lengths.end(), together.size(), time_edge(weighted_mean(together, false), middle).length());
  return mean(lengths);
}

}  // namespace

MeanResponses mean_responses(const std::vector<Progress>& repeats, double rate_hz) {
  std::vector<std::size_t> middles;
  for (const Progress& repeat : repeats) middles.push_back(repeat.middle());
  const Alignment alignment = usual_alignment(repeats, middles);
  std::vector<Progress> lined_up;
  for (std::size_t i = 0; i < repeats.size(); ++i) lined_up.push_back(shifted(repeats[i], middles[i], alignment));
  const std::vector<RepeatKind> kinds = kinds_of(lined_up, alignment.middle, rate_hz);

  const auto response_up_to = [&](RepeatKind most_doubtful) {
    std::vector<Progress> used;
    for (std::size_t i = 0; i < lined_up.size(); ++i) {
      if (kinds[i] <= most_doubtful) used.push_back(lined_up[i]);
    }
    return MeanResponse{{.progress = {weighted_mean(used, false), rate_hz},
                         .calm_progress = {weighted_mean(used, true), rate_hz},
                         .middle = alignment.middle,
                         .used = used.size(),
                         .spoiled = repeats.size() - used.size()},
                        mean_length(repeats, lined_up, kinds, most_doubtful, alignment.middle)};
  };
  MeanResponses responses{response_up_to(RepeatKind::lone)};
  if (responses.counted.averaged.spoiled > 0) responses.with_glitches = response_up_to(RepeatKind::glitch);
  if (std::ranges::count(kinds, RepeatKind::lone) > 0)
    responses.without_lone_strays = response_up_to(RepeatKind::recurring);
  return responses;
}

Progress resampled(const Progress& progress, double ratio) {
  const std::size_t last = progress.values.size() - 1;
  const auto length = static_cast<std::size_t>(static_cast<double>(last) * ratio) + 1;
  Progress moved{std::vector<double>(length), std::vector<double>(length), std::vector<bool>(length)};
  for (std::size_t i = 0; i < length; ++i) {
    const double place = static_cast<double>(i) / ratio;
    const std::size_t before = std::min(static_cast<std::size_t>(place), last);
    const std::size_t after = std::min(before + 1, last);
    moved.values[i] = std::lerp(progress.values[before], progress.values[after], place - static_cast<double>(before));
    moved.weights[i] = std::min(progress.weights[before], progress.weights[after]);
    moved.calm[i] = progress.calm[before] && progress.calm[after];
  }
  return moved;
}

}  // namespace screenproof
