#include "analysis/io/export/video_plan.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace screenproof {
namespace {

constexpr Seconds time_tolerance{1e-7};
// Frames that last this long are pictures held over many refreshes, not refreshes themselves.
constexpr Seconds shortest_hold{0.2};

// The durations from frame 0 on, until the cycle ends or they add up to more than `span`.
std::vector<Seconds> durations_within(const Pattern& pattern, Seconds span) {
  std::vector<Seconds> durations;
  for (Seconds total{0}; durations.size() < pattern.frame_count && total <= span; total += durations.back()) {
    durations.push_back(pattern.frame(durations.size()).duration);
  }
  return durations;
}

// Nothing for variable refresh.
std::optional<double> natural_rate_hz(const std::vector<Seconds>& durations) {
  const auto [shortest, longest] = std::minmax_element(durations.begin(), durations.end());
  if (*longest - *shortest < time_tolerance) return 1 / shortest->count();
  if (*shortest < shortest_hold) return std::nullopt;
  long long common_ms = 0;
  for (const Seconds duration : durations)
    common_ms = std::gcd(common_ms, std::llround(Milliseconds(duration).count()));
  return Seconds(1) / Milliseconds(static_cast<double>(common_ms));
}

void set_rate(VideoPlan& plan, double rate_hz) {
  constexpr int largest_denominator = 100'000;
  constexpr double relative_tolerance = 1e-9;
  for (plan.rate_denominator = 1;; ++plan.rate_denominator) {
    plan.rate_numerator = static_cast<int>(std::lround(rate_hz * plan.rate_denominator));
    const bool exact = std::abs(plan.rate_hz() / rate_hz - 1) < relative_tolerance;
    if (exact || plan.rate_denominator == largest_denominator) return;
  }
}

}  // namespace

VideoPlan plan_video(const Pattern& pattern, std::optional<double> rate_hz, std::optional<Seconds> duration) {
  const std::vector<Seconds> durations =
      durations_within(pattern, std::max(duration.value_or(Seconds(0)), longest_whole_cycle));
  const Seconds cycle = std::accumulate(durations.begin(), durations.end(), Seconds(0));
  const bool is_still = pattern.frame_count == 1 && cycle >= shortest_hold;

  VideoPlan plan;
  plan.excerpt = !duration && cycle > longest_whole_cycle;
  Seconds span = duration.value_or(cycle);
  if (plan.excerpt) {
    span = cycle_excerpt;
  } else if (is_still && !duration) {
    span = Seconds(0);
  }
  if (!rate_hz && is_still) rate_hz = still_video_rate_hz;
  if (!rate_hz) rate_hz = natural_rate_hz(durations);

  if (!rate_hz) {
    for (Seconds time{0}; time < span - time_tolerance; time += plan.durations.back()) {
      plan.frames.push_back(plan.frames.size() % durations.size());
      plan.durations.push_back(durations[plan.frames.back()]);
    }
    set_rate(plan, std::max(1.0, std::round(static_cast<double>(durations.size()) / cycle.count())));
    return plan;
  }

  set_rate(plan, *rate_hz);
  const Seconds step(1 / plan.rate_hz());
  std::size_t current = 0;
  Seconds current_ends = durations[0];
  for (Seconds time{0}; plan.frames.empty() || time < span - time_tolerance; time = plan.length()) {
    // The frame that is up in the middle of this one's time, so that rounding error never decides.
    while (current_ends <= time + step / 2) {
      current = (current + 1) % durations.size();
      current_ends += durations[current];
    }
    plan.frames.push_back(current);
  }
  return plan;
}

}  // namespace screenproof
