#include "analysis/standards/adaptive_sync/frame_timelines.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

constexpr double rounding_slack = 1e-9;
constexpr Seconds square_half_period{0.25};
constexpr Seconds random_cycle{30};

FrameTimeline within_successive_limits(const FrameTimeline& wanted, const FrameRateLimits& limits) {
  FrameTimeline timeline;
  for (std::size_t i = 0; i < wanted.size(); ++i) {
    const Seconds change = wanted[(i + 1) % wanted.size()] - wanted[i];
    Seconds step = -limits.max_duration_decrease;
    if (change > Seconds(0)) step = limits.max_duration_increase;
    int steps = 1;
    // A limit of zero is no limit.
    if (step != Seconds(0)) steps = static_cast<int>(std::ceil(change / step - rounding_slack));
    for (int taken = 0; taken < std::max(1, steps); ++taken) timeline.push_back(wanted[i] + step * taken);
  }
  return timeline;
}

int sweep_frame_count(const FrameRateLimits& limits) {
  return std::max(1, 2 * static_cast<int>(std::ceil(limits.max_hz - limits.min_hz)));
}

}  // namespace

int frame_multiplier(double rate_hz, const FrameRateLimits& limits) {
  const double lowest_hz = limits.min_hz * 1000 / 1001;
  const int multiplier = std::max(1, static_cast<int>(std::ceil(lowest_hz / rate_hz - rounding_slack)));
  if (multiplier * rate_hz > limits.max_hz + rounding_slack) {
    throw Error(fmt::format("no whole multiple of {:.5g} Hz lies in the display's range of {:g} to {:g} Hz", rate_hz,
                            limits.min_hz, limits.max_hz));
  }
  return multiplier;
}

FrameTimeline zigzag_timeline(const FrameRateLimits& limits) {
  const int count = sweep_frame_count(limits);
  FrameTimeline timeline;
  for (int i = 0; i < count; ++i) {
    timeline.emplace_back(1 / std::min(limits.max_hz, limits.min_hz + std::min(i, count - i)));
  }
  return within_successive_limits(timeline, limits);
}

FrameTimeline square_timeline(const FrameRateLimits& limits) {
  FrameTimeline timeline;
  for (const double rate_hz : {limits.max_hz, limits.min_hz}) {
    const long pairs = std::max(1L, std::lround(square_half_period.count() * rate_hz / 2));
    timeline.insert(timeline.end(), 2 * pairs, Seconds(1 / rate_hz));
  }
  return within_successive_limits(timeline, limits);
}

FrameTimeline sine_timeline(const FrameRateLimits& limits) {
  const int count = sweep_frame_count(limits);
  FrameTimeline timeline;
  for (int i = 0; i < count; ++i) {
    const double height = (1 - std::cos(2 * std::numbers::pi * i / count)) / 2;
    timeline.emplace_back(1 / std::lerp(limits.min_hz, limits.max_hz, height));
  }
  return within_successive_limits(timeline, limits);
}

FrameTimeline random_timeline(const FrameRateLimits& limits, unsigned seed) {
  std::mt19937 dice(seed);
  FrameTimeline timeline;
  for (Seconds total{0}; total < random_cycle; total += timeline.back()) {
    // Not std::uniform_real_distribution, whose numbers differ between standard libraries.
    const double height = static_cast<double>(dice()) / std::mt19937::max();
    timeline.emplace_back(1 / std::lerp(limits.min_hz, limits.max_hz, height));
  }
  return within_successive_limits(timeline, limits);
}

}  // namespace screenproof
