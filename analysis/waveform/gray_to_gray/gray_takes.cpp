#include "analysis/waveform/gray_to_gray/gray_takes.hpp"

#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace take_limits {
// In samples. A shorter take has no plateau to take its level from.
constexpr std::size_t shortest = 32;
// Of the step: how far a take may end from the others of its code. Further off, its 90% point would be a false one.
constexpr double most_unsettled = 0.1;
// Added to that, of the light, for drift and for ripple that does not fit a take.
constexpr double drift_share = 0.02;
}  // namespace take_limits

// The last 40% of a take has settled.
SampleSpan tail_of(const Waveform::Take& take) { return {take.first + take.count * 6 / 10, take.first + take.count}; }

double level_in(const Trace& trace, SampleSpan span) {
  return tapered_mean(std::span(trace.values).subspan(span.first, span.size()));
}

// Takes that all end too soon would agree with each other, so a take of the level itself outranks them.
std::map<int, double> levels_by_code(const GrayRecording& recording, const TakeSteps& found) {
  std::map<int, double> levels;
  for (const auto& [code, ends] : found.levels) levels[code] = median(ends);
  for (const Waveform::Take& take : recording.takes) {
    if (take.from_code == take.to_code && take.count >= take_limits::shortest)
      levels[take.to_code] = level_in(recording.trace, tail_of(take));
  }
  return levels;
}

}  // namespace

TakeSteps find_take_steps(const GrayRecording& recording) {
  const Trace& trace = recording.trace;
  TakeSteps found;
  Seconds total{};
  for (const Waveform::Take& take : recording.takes) {
    total += take.duration;
    if (take.count >= take_limits::shortest) found.levels[take.to_code].push_back(level_in(trace, tail_of(take)));
  }
  // Each take has its own rate. A stated one replaces their mean.
  const double clock_ratio = total / trace.time_of(static_cast<double>(trace.values.size()));
  const std::map<int, double> due = levels_by_code(recording, found);
  for (const Waveform::Take& take : recording.takes) {
    if (take.from_code == take.to_code) continue;
    if (take.count < take_limits::shortest) {
      ++found.strays;
      continue;
    }
    // The first 4% of a take lies before its edge, but the takes that end at that level give it better.
    Step step{.after = tail_of(take),
              .window = {take.first, take.first + take.count * 8 / 10},
              .from_level = level_in(trace, {take.first, take.first + take.count / 25}),
              .to_level = level_in(trace, tail_of(take))};
    if (found.levels.contains(take.from_code)) step.from_level = median(found.levels.at(take.from_code));
    const double due_level = due.at(take.to_code);
    const double allowed = take_limits::most_unsettled * std::abs(due_level - step.from_level) +
                           take_limits::drift_share * std::abs(due_level - due.begin()->second);
    if ((step.to_level - step.from_level) * (take.to_code - take.from_code) <= 0 ||
        std::abs(step.to_level - due_level) > allowed) {
      ++found.strays;
      continue;
    }
    step.before = {take.first, take.first + step_progress(trace, {}, step, 0).middle() * 2 / 3};
    double rate_hz = trace.rate_hz;
    if (take.duration.count() > 0) rate_hz = clock_ratio * static_cast<double>(take.count) / take.duration.count();
    found.steps.push_back({take.from_code, take.to_code, step, rate_hz});
  }
  return found;
}

bool takes_fall_with_code(const GrayRecording& recording) {
  std::map<int, double> levels;
  for (const Waveform::Take& take : recording.takes) {
    if (take.count >= take_limits::shortest) levels[take.to_code] = level_in(recording.trace, tail_of(take));
  }
  return !levels.empty() && levels.rbegin()->second < levels.begin()->second;
}

}  // namespace screenproof
