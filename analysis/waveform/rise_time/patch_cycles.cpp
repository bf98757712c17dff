#include "analysis/waveform/rise_time/patch_cycles.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/steps/period_mean.hpp"

namespace screenproof {
namespace {

struct CycleScale {
  Milliseconds smoothing;       // Applied twice, to hide PWM and hum.
  Milliseconds shortest_black;  // A shorter stretch has no plateau to take the level from.
  Milliseconds shortest_white;  // Long enough for the white to settle.
};

namespace cycle_limits {
// The first suits the standard's pattern. The others find a patch that blinks faster, down to two frames at 60 Hz.
constexpr std::array<CycleScale, 3> scales{{{Milliseconds(20), Milliseconds(100), Milliseconds(400)},
                                            {Milliseconds(10), Milliseconds(60), Milliseconds(90)},
                                            {Milliseconds(2), Milliseconds(15), Milliseconds(25)}}};
// Black is the light at this quantile, so that a glitch does not set it.
constexpr double black_quantile = 0.02;
// Likewise for white.
constexpr double white_quantile = 0.98;
// In standard deviations. Less is a probe that does not see the patch.
constexpr double least_swing_over_noise = 12;
// The lower quartile of the size of Gaussian noise, in standard deviations. Edges fill much of a fast pattern.
constexpr double lower_quartile_deviations = 0.32;
// Of the swing: the patch is on from here.
constexpr double on_share = 0.3;
// It is off again only from here, so that noise does not switch it.
constexpr double off_share = 0.15;
// A last white this many times shorter than the first was cut off by the recording's end.
constexpr std::size_t cut_short_ratio = 5;
}  // namespace cycle_limits

PatchCycles cycles_at(const CycleScale& scale, const Trace& trace, std::size_t most) {
  const std::size_t width = trace.samples_in(scale.smoothing);
  const std::vector<double> light = mean_over_periods(trace.values, width);
  if (light.size() < trace.samples_in(scale.shortest_black + scale.shortest_white)) return {};
  const double black = quantile(light, cycle_limits::black_quantile);
  const double white = quantile(light, cycle_limits::white_quantile);
  std::vector<double> changes;
  for (std::size_t i = 2 * width; i < light.size(); i += width)
    changes.push_back(std::abs(light[i] - light[i - 2 * width]));
  const double noise = quantile(changes, 0.25) / cycle_limits::lower_quartile_deviations;
  if (white - black <= cycle_limits::least_swing_over_noise * noise) return {};

  std::vector<std::size_t> switches{0};
  const bool starts_on = light[0] > std::lerp(black, white, cycle_limits::on_share);
  for (std::size_t i = 0; i < light.size(); ++i) {
    const bool on = starts_on == (switches.size() % 2 == 1);
    const bool goes_off = on && light[i] < std::lerp(black, white, cycle_limits::off_share);
    const bool comes_on = !on && light[i] > std::lerp(black, white, cycle_limits::on_share);
    if (goes_off || comes_on) switches.push_back(i);
  }
  switches.push_back(light.size());
  const auto hold = [&](std::size_t number) {
    const auto at = [&](std::size_t index) { return light.begin() + static_cast<std::ptrdiff_t>(index); };
    return Hold{{switches[number], switches[number + 1]}, median({at(switches[number]), at(switches[number + 1])})};
  };
  const auto length_of = [&](SampleSpan span) { return trace.time_of(static_cast<double>(span.size())); };
  PatchCycles found;
  for (std::size_t i = starts_on ? 1 : 0; i + 2 < switches.size() && found.cycles.size() < most; i += 2) {
    const PatchCycle cycle{hold(i), hold(i + 1)};
    const bool is_last = i + 3 == switches.size();
    const bool is_usable =
        length_of(cycle.black.span) >= scale.shortest_black && length_of(cycle.white.span) >= scale.shortest_white;
    const bool is_cut_short =
        is_last && !found.cycles.empty() &&
        cycle.white.span.size() * cycle_limits::cut_short_ratio < found.cycles[0].white.span.size();
    // A black that follows the recording's start, or what was on the screen then, may have any length but a short one.
    const bool may_be_longer = found.cycles.empty() && length_of(cycle.black.span) > length_of(cycle.white.span);
    if (i > 0 && !may_be_longer) found.whole_holds.push_back(length_of(cycle.black.span));
    if (!is_last) found.whole_holds.push_back(length_of(cycle.white.span));
    if (is_usable && !is_cut_short) found.cycles.push_back(cycle);
  }
  return found;
}

}  // namespace

PatchCycles find_patch_cycles(const Trace& trace, std::size_t most) {
  for (const CycleScale& scale : cycle_limits::scales) {
    PatchCycles found = cycles_at(scale, trace, most);
    // A scale that passes over more cycles than it finds is too coarse.
    if (!found.cycles.empty() && found.whole_holds.size() <= 4 * found.cycles.size()) return found;
  }
  return cycles_at(cycle_limits::scales[0], trace, most);
}

}  // namespace screenproof
