#include "analysis/waveform/rise_time/rise_time.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/standards/displayhdr/revision.hpp"
#include "analysis/waveform/rise_time/patch_cycles.hpp"
#include "analysis/waveform/rise_time/timed_rise.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"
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
// Of white. A black this near zero is darkness, unless there are signs of an inverted probe that comes as near.
constexpr double black_at_zero = 0.02;
// One this near is an amplifier's offset, in all likelihood. It excuses a missing fall, and decides nothing.
constexpr double black_near_zero = 0.08;
// In the dark, a probe with a pull-up rests within this share of its supply.
constexpr std::array supply_volts{3.3, 5.0};
constexpr double supply_tolerance = 0.03;
// Light adds noise, so a level that is this many times as restless as the other may be the lit one.
constexpr double noisier_level_ratio = 1.5;
// Another channel whose rise takes this many times as long is not the same light.
constexpr double rival_rise_ratio = 1.2;
// Of the white at the end of its hold: clause 8.2.
constexpr double risen_share = 0.9;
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

bool hints_at_a_pull_up(const Waveform& waveform, const Trace& trace, const Step& step) {
  const double volts = std::abs(step.to_level) * unit_factor(waveform.unit, "V").value_or(1);
  const bool rests_at_supply = std::ranges::any_of(rise_limits::supply_volts, [&](double supply) {
    return std::abs(volts / supply - 1) <= rise_limits::supply_tolerance;
  });
  const double noise_of_white = quick_ripple(trace, step.after);
  return rests_at_supply ||
         (noise_of_white > 0 && quick_ripple(trace, step.before) > rise_limits::noisier_level_ratio * noise_of_white);
}

// A backlight may take its last stage after the plateau that stands for white has begun. The rise lasts until then.
void extend_to_last_stage(const Trace& trace, const Step& step, SampleSpan hold, Rise& rise) {
  const std::size_t width = trace.samples_in(rise_limits::wander_smoothing);
  if (hold.size() < 20 * width) return;
  const std::vector<double> light = mean_over_periods(samples_on(trace, hold), width);
  // Clear of the fall.
  const double last_white = median({light.end() - static_cast<std::ptrdiff_t>(hold.size() / 10),
                                    light.end() - static_cast<std::ptrdiff_t>(hold.size() / 20)});
  const double risen = std::lerp(step.from_level, last_white, rise_limits::risen_share);
  const auto reached = std::ranges::find_if(light, [&](double value) { return value >= risen; });
  const std::size_t at = hold.first + static_cast<std::size_t>(reached - light.begin());
  if (at > step.after.first)
    rise.duration = std::max<Milliseconds>(rise.duration, trace.time_of(static_cast<double>(at)) - rise.start);
}

// As a share of the swing. White and its 90% point may each be half of it off.
double coarse_step_share(const Waveform& waveform, const Trace& trace, const Step& step) {
  const double stride = waveform.sample_rate_hz / trace.rate_hz;
  const auto raw_index = [&](std::size_t index) {
    return std::min(waveform.samples.size(), static_cast<std::size_t>(stride * static_cast<double>(index)));
  };
  const std::size_t first = raw_index(step.after.first);
  const double swing = step.to_level - step.from_level;
  return undithered_step(std::span(waveform.samples).subspan(first, raw_index(step.after.end) - first),
                         waveform.samples, swing) /
         swing;
}

RiseTimes time_rises(const Waveform& waveform, const Trace& trace, const FoundRises& rises) {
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
    return {.problem =
                fmt::format("white wanders by {:.0f}%: the backlight's PWM beats with the sample rate, the probe "
                            "moved, or the display dims the patch by itself. Record at a higher rate, such as 20 kHz",
                            200 * wander)};
  }
  RiseTimes measured{.resolution = trace.time_of(1), .holds = rises.found.whole_holds};
  const double white_doubt = std::max(wander, coarse_step_share(waveform, trace, steps[0]));
  for (std::size_t number = 0; number < steps.size(); ++number) {
    Step step = steps[number];
    if (step.after.size() < trace.samples_in(rise_limits::shortest_own_white))
      step.to_level = step.from_level + median(swings);
    measured.rises.push_back(timed_rise(trace, ripple, step, white_doubt));
    extend_to_last_stage(trace, step, rises.found.cycles[number].white.span, measured.rises.back());
  }
  measured.refresh_hz = frame_dip_rate_hz(trace, steps[0].after, steps[0].from_level);
  return measured;
}

RiseTimes time_turned_over(const Waveform& waveform, Trace trace, const DisplayHdrRevision& revision) {
  turn_over(trace);
  return time_rises(waveform, trace, find_rises(trace, revision));
}

RiseTimes time_recording(const Waveform& waveform, const DisplayHdrRevision& revision) {
  if (!waveform.takes.empty())
    return {.problem = "an OSRTT file holds short takes, and this test needs one unbroken recording"};
  const std::string problem = recording_problem(waveform, revision.rise_time.sample_rate_hz);
  if (!problem.empty()) return {.problem = problem};
  const Trace trace = step_trace(waveform, rise_limits::working_rate_hz);
  const ProbePolarity presumed = presumed_polarity(waveform);
  const FoundRises rises = find_rises(trace, revision);
  if (rises.steps.empty()) return time_rises(waveform, trace, rises);

  std::optional<bool> is_right_way_up = ripple_marks_the_top(trace, rises.steps);
  std::string grounds = "since only the lit level has the display's ripple";
  if (waveform.is_luminance()) {
    is_right_way_up = presumed == ProbePolarity::normal;
    grounds = "since it is a luminance";
  }
  if (is_right_way_up && !*is_right_way_up) {
    RiseTimes measured = time_turned_over(waveform, trace, revision);
    measured.polarity = polarity_premise(opposite_of(presumed), Basis::measured, grounds);
    if (!waveform.polarity) return measured;
    measured.polarity->basis = Basis::contradicted;
    return {.problem = polarity_contradiction(opposite_of(presumed)), .polarity = measured.polarity};
  }
  RiseTimes measured = time_rises(waveform, trace, rises);
  const double black_share = std::abs(rises.steps[0].from_level / rises.steps[0].to_level);
  if (is_right_way_up) {
    measured.polarity = polarity_premise(presumed, Basis::measured, grounds);
  } else if (waveform.polarity) {
    measured.polarity = polarity_premise(presumed, Basis::stated, "as given with " + name_of(probe_polarity_setting));
  } else if (black_share <= rise_limits::black_at_zero && !hints_at_a_pull_up(waveform, trace, rises.steps.back())) {
    measured.polarity = polarity_premise(presumed, Basis::measured, "since black is at zero");
  } else if (measured.problem.empty()) {
    measured.rises_if_turned_over = time_turned_over(waveform, trace, revision).rises;
    measured.black_is_near_zero = black_share <= rise_limits::black_near_zero;
    measured.polarity = polarity_premise(presumed, Basis::unknown, "if the level nearer to zero is black");
  }
  return measured;
}

Milliseconds slowest_duration(const RiseTimes& times) {
  if (times.rises.empty()) return {};
  return std::ranges::max_element(times.rises, {}, &Rise::duration)->duration;
}

// A trigger follows the pattern too, and rises at once.
std::string rise_channel_problem(const Waveform& waveform, const RiseTimes& times, const DisplayHdrRevision& revision) {
  bool others_are_timed = false;
  const auto is_slower = [&](const Waveform& other) {
    const RiseTimes rival = time_recording(other, revision);
    others_are_timed |= !rival.rises.empty();
    return slowest_duration(rival) > rise_limits::rival_rise_ratio * slowest_duration(times) + times.resolution;
  };
  std::string problem = rival_channel_problem(waveform, is_slower, "rises more slowly");
  if (!problem.empty() || others_are_timed || !std::ranges::all_of(times.rises, &Rise::below_resolution))
    return problem;
  return doubtful_channel_problem(waveform, "switches at once, as a trigger does");
}

}  // namespace

RiseRecording measure_rise_recording(const Waveform& waveform, const DisplayHdrRevision& revision) {
  RiseTimes times = time_recording(waveform, revision);
  if (!times.rises.empty()) {
    const std::string problem = rise_channel_problem(waveform, times, revision);
    if (!problem.empty()) times = {.problem = problem};
  }
  note_unread_parts(waveform.file.path, unread_parts_of(waveform), times.samples);
  return {.file = waveform.file, .simulated = waveform.simulated, .times = std::move(times)};
}

RiseTimes measure_rise_times(const Waveform& waveform) { return measure_rise_recording(waveform).times; }

}  // namespace screenproof
