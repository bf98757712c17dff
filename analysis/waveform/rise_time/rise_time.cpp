#include "analysis/waveform/rise_time/rise_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/waveform/rise_time/patch_cycles.hpp"
#include "analysis/waveform/rise_time/timed_rise.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/steps/frame_dips.hpp"
#include "analysis/waveform/steps/holds.hpp"
#include "analysis/waveform/steps/period_mean.hpp"
#include "analysis/waveform/steps/polarity.hpp"

namespace screenproof {
namespace {

namespace rise_limits {
// 0.2 ms a sample: under 1% of the tightest limit.
constexpr double working_rate_hz = 5000;
// Of the median swing. A lower white would put its 90% point too early.
constexpr double least_share_of_white = 0.9;
// A shorter plateau ends somewhere on the rise's tail, each at another point. The rises then share one white.
constexpr Milliseconds shortest_own_white{40};
// Applied twice, it leaves only what no ripple of a display does.
constexpr Milliseconds wander_smoothing{50};
// Of the swing, either way. A white that strays further comes near its own 90% point.
constexpr double most_wander = 0.04;
// Of the swing, as RMS. Hum and noise stay below it.
constexpr double least_light_ripple = 0.02;
// The lit level's ripple is this many times the dark one's.
constexpr double lit_over_dark_ripple = 4;
// Of white. A black this near zero is darkness: an inverted probe that came so near would be saturated.
constexpr double black_at_zero = 0.02;
// One this near is an amplifier's offset, in all likelihood. That is enough for a fail, and not for a pass.
constexpr double black_near_zero = 0.08;
}  // namespace rise_limits

// The first rises of a trace, taken as it lies.
struct FoundRises {
  PatchCycles found;
  std::vector<Step> steps;
};

FoundRises find_rises(const Trace& trace, const DisplayHdrRevision& revision) {
  FoundRises rises{find_patch_cycles(trace, revision.rise_time.repeats)};
  for (const PatchCycle& cycle : rises.found.cycles)
    rises.steps.push_back(step_between(trace, cycle.black, cycle.white, revision.patterns.rise_time_half_cycle));
  return rises;
}

std::span<const double> samples_on(const Trace& trace, SampleSpan span) {
  return std::span(trace.values).subspan(span.first, span.size());
}

// A display's white may sag or creep. It does not go both ways, or drop at once, as it seems to where PWM beats with
// the sampling.
double white_wander(const Trace& trace, const Ripple& ripple, const FoundRises& rises) {
  std::size_t width = trace.samples_in(rise_limits::wander_smoothing);
  if (ripple.period > 0) {
    // A beat that comes round within a plateau is part of the ripple, and is taken out with it.
    const std::size_t span = period_mean(trace, ripple, rises.steps[0], ripple.period).width;
    width = span * (width / span + 1);
  }
  double up = 0;
  double down = 0;
  double sudden_drop = 0;
  for (std::size_t number = 0; number < rises.steps.size(); ++number) {
    const SampleSpan hold = rises.found.cycles[number].white.span;
    const double swing = rises.steps[number].to_level - rises.steps[number].from_level;
    // Clear of the rise, and of the fall.
    const SampleSpan settled{hold.first + hold.size() / 10, hold.end - hold.size() / 20};
    if (settled.size() <= 4 * width) continue;
    const std::vector<double> light = mean_over_periods(samples_on(trace, settled), width);
    double lowest = light[width];
    double highest = lowest;
    for (std::size_t i = width; i + width < light.size(); ++i) {
      lowest = std::min(lowest, light[i]);
      highest = std::max(highest, light[i]);
      up = std::max(up, (light[i] - lowest) / swing);
      down = std::max(down, (highest - light[i]) / swing);
      if (i >= 3 * width) sudden_drop = std::max(sudden_drop, (light[i - 2 * width] - light[i]) / swing);
    }
  }
  return std::max(std::min(up, down), sudden_drop) / 2;
}

double quick_ripple(const Trace& trace, SampleSpan plateau) {
  std::vector<double> ripple =
      moving_average(samples_on(trace, plateau), trace.samples_in(rise_limits::wander_smoothing));
  for (std::size_t i = 0; i < ripple.size(); ++i) ripple[i] -= trace.values[plateau.first + i];
  return root_mean_square(ripple);
}

// PWM and an OLED's dips scale with the light, so they mark the lit level. Nothing where there are none.
std::optional<bool> ripple_marks_the_top(const Trace& trace, const std::vector<Step>& steps) {
  std::vector<double> low;
  std::vector<double> high;
  for (const Step& step : steps) {
    low.push_back(quick_ripple(trace, step.before) / (step.to_level - step.from_level));
    high.push_back(quick_ripple(trace, step.after) / (step.to_level - step.from_level));
  }
  const auto [weaker, stronger] = std::minmax({median(low), median(high)});
  if (stronger < std::max(rise_limits::least_light_ripple, rise_limits::lit_over_dark_ripple * weaker))
    return std::nullopt;
  return median(high) > median(low);
}

RiseTimes time_rises(const Trace& trace, const FoundRises& rises) {
  const std::vector<Step>& steps = rises.steps;
  std::vector<Hold> holds;
  for (const PatchCycle& cycle : rises.found.cycles) holds.insert(holds.end(), {cycle.black, cycle.white});
  if (is_ac_coupled(trace) || sags_to_its_middle(trace, holds)) return {.problem = ac_coupling_advice()};
  if (steps.empty()) {
    return {.problem = fmt::format("no rise from black to a steady white was found. Check {} and that the input is "
                                   "DC-coupled, put the probe on the patch, and record 55 s of the rise-time pattern",
                                   name_of(probe_channel_setting))};
  }
  std::vector<SampleSpan> plateaus;
  std::vector<double> swings;
  for (const Step& step : steps) {
    plateaus.push_back(step.after);
    swings.push_back(step.to_level - step.from_level);
  }
  if (std::ranges::min(swings) <= rise_limits::least_share_of_white * std::max(0.0, median(swings))) {
    return {.problem =
                "the patch settles at different whites. Let the display warm up, keep the probe still, and record "
                "again: at a higher rate, if the display uses PWM"};
  }
  const Ripple ripple = find_ripple(trace, plateaus);
  const double wander = white_wander(trace, ripple, rises);
  if (wander > rise_limits::most_wander) {
    return {.problem = fmt::format("white wanders by {:.0f}%: the backlight's PWM beats with the sample rate, or the "
                                   "probe moved. Record at a higher rate, such as 20 kHz",
                                   200 * wander)};
  }
  RiseTimes measured{.resolution = trace.time_of(1), .holds = rises.found.whole_holds};
  for (Step step : steps) {
    if (step.after.size() < trace.samples_in(rise_limits::shortest_own_white))
      step.to_level = step.from_level + median(swings);
    measured.rises.push_back(timed_rise(trace, ripple, step, wander));
  }
  measured.refresh_hz = frame_dip_rate_hz(trace, steps[0].after, steps[0].from_level);
  return measured;
}

RiseTimes time_turned_over(Trace trace, const DisplayHdrRevision& revision) {
  turn_over(trace);
  return time_rises(trace, find_rises(trace, revision));
}

RiseTimes time_recording(const Waveform& waveform, const DisplayHdrRevision& revision) {
  if (!waveform.takes.empty())
    return {.problem = "an OSRTT file holds short takes, and this test needs one unbroken recording"};
  const std::string problem = recording_problem(waveform, revision.rise_time.sample_rate_hz);
  if (!problem.empty()) return {.problem = problem};
  const Trace trace = step_trace(waveform, rise_limits::working_rate_hz);
  const ProbePolarity presumed = presumed_polarity(waveform);
  const FoundRises rises = find_rises(trace, revision);
  if (rises.steps.empty()) return time_rises(trace, rises);

  std::optional<bool> is_right_way_up = ripple_marks_the_top(trace, rises.steps);
  std::string grounds = "since only the lit level has the display's ripple";
  if (waveform.is_luminance()) {
    is_right_way_up = presumed == ProbePolarity::normal;
    grounds = "since it is a luminance";
  }
  if (is_right_way_up && !*is_right_way_up) {
    RiseTimes measured = time_turned_over(trace, revision);
    measured.polarity = polarity_premise(opposite_of(presumed), Basis::measured, grounds);
    if (!waveform.polarity) return measured;
    measured.polarity->basis = Basis::contradicted;
    return {.problem = polarity_contradiction(opposite_of(presumed)), .polarity = measured.polarity};
  }
  RiseTimes measured = time_rises(trace, rises);
  const double black_share = std::abs(rises.steps[0].from_level / rises.steps[0].to_level);
  if (is_right_way_up) {
    measured.polarity = polarity_premise(presumed, Basis::measured, grounds);
  } else if (waveform.polarity) {
    measured.polarity = polarity_premise(presumed, Basis::stated, "as given with " + name_of(probe_polarity_setting));
  } else if (black_share <= rise_limits::black_at_zero) {
    measured.polarity = polarity_premise(presumed, Basis::measured, "since black is at zero");
  } else if (measured.problem.empty()) {
    measured.rises_if_turned_over = time_turned_over(trace, revision).rises;
    measured.black_is_near_zero = black_share <= rise_limits::black_near_zero;
    measured.polarity = polarity_premise(presumed, Basis::unknown, "if the level nearer to zero is black");
  }
  return measured;
}

}  // namespace

RiseRecording measure_rise_recording(const Waveform& waveform, const DisplayHdrRevision& revision) {
  return {.file = waveform.file, .simulated = waveform.simulated, .times = time_recording(waveform, revision)};
}

RiseTimes measure_rise_times(const Waveform& waveform) { return measure_rise_recording(waveform).times; }

}  // namespace screenproof
