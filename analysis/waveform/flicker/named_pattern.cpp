#include "analysis/waveform/flicker/named_pattern.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

using RippleShape = FrameSigns::Ripple::Shape;
using KnownRange = std::optional<FrameRateLimits>;

namespace pattern_limits {
// Of the rate: a poor recorder's clock, and the timing of single frames. 24 and 25 Hz are 4% apart.
constexpr double line_tolerance = 0.005;
constexpr double timed_tolerance = 0.025;
// 23.976 and 24 Hz are 0.1% apart. A rate this near the other of the two is that one.
constexpr double twin_tolerance = 0.00025;
// A display's range is given in whole hertz.
constexpr double range_tolerance = 0.015;
// Frames come no faster than this much over the range's top.
constexpr double beyond_range = 1.05;
// Where the range is not known. A smooth ripple under the usual minimum is taken for flicker, not for frames.
constexpr double slowest_frames_hz = 23;
constexpr double usual_minimum_hz = 47;
constexpr double fastest_frames_hz = 540;
// Backlights are pulsed faster than this, unless they follow the frames.
constexpr double slowest_pwm_hz = 175;
// The mains keep within this share of their frequency.
constexpr double mains_tolerance = 0.004;
// A sweep spends a tenth of its time in this share of its range at each end, or nearer, counted in ratios.
constexpr double end_of_range = 0.35;
// Of the recording. With less timed, the frames that are missing may be the fast ones.
constexpr double least_timed_share = 0.85;
}  // namespace pattern_limits

// A steady ripple, or a fixed period that was timed but is too unsteady to make one.
struct SeenRate {
  double hz = 0;
  RippleShape shape = RippleShape::smooth;
  bool dominates = false;  // It is what the timed marks follow.
  bool is_exact = true;
};

bool is_within(double hz, double wanted_hz, double tolerance) { return std::abs(hz / wanted_hz - 1) <= tolerance; }

std::vector<SeenRate> seen_rates(const FlickerMeasurement& measured) {
  const FramePeriods& frames = measured.frames;
  const bool is_fixed = frames.finding == FramePeriods::Finding::fixed;
  const double timed_hz = (frames.lowest_hz + frames.highest_hz) / 2;
  std::vector<SeenRate> rates;
  for (const FrameSigns::Ripple& ripple : measured.frame_signs.ripples) {
    // Marks that are timed to a sample each lie on both sides of the rate.
    const bool dominates = is_fixed && ripple.hz >= frames.lowest_hz * (1 - pattern_limits::timed_tolerance) &&
                           ripple.hz <= frames.highest_hz * (1 + pattern_limits::timed_tolerance);
    rates.push_back({ripple.hz, ripple.shape, dominates});
  }
  const bool has_line = std::any_of(rates.begin(), rates.end(), [](const SeenRate& rate) { return rate.dominates; });
  if (is_fixed && !has_line) rates.push_back({.hz = timed_hz, .dominates = true, .is_exact = false});
  return rates;
}

// Hum, or a lamp at twice its frequency.
bool may_be_mains(const SeenRate& rate, double mains_hz) {
  double tolerance = pattern_limits::mains_tolerance;
  if (!rate.is_exact) tolerance = pattern_limits::timed_tolerance;
  return rate.shape == RippleShape::smooth &&
         (is_within(rate.hz, mains_hz, tolerance) || is_within(rate.hz, 2 * mains_hz, tolerance));
}

bool may_be_any_mains(const SeenRate& rate) { return may_be_mains(rate, 50) || may_be_mains(rate, 60); }

bool is_like_frames(const SeenRate& rate, const KnownRange& range) {
  double lowest_hz = pattern_limits::usual_minimum_hz;
  double highest_hz = pattern_limits::fastest_frames_hz;
  if (range) {
    lowest_hz = range->min_hz * (1 - pattern_limits::timed_tolerance);
    highest_hz = range->max_hz * pattern_limits::beyond_range;
    if (is_within(rate.hz, range->max_hz, pattern_limits::range_tolerance)) return true;
  }
  if (rate.shape == RippleShape::marks && rate.dominates) lowest_hz = pattern_limits::slowest_frames_hz;
  if (rate.shape == RippleShape::pulses || !rate.is_exact)
    highest_hz = std::min(highest_hz, pattern_limits::slowest_pwm_hz);
  return rate.hz >= lowest_hz && rate.hz <= highest_hz && (rate.shape != RippleShape::smooth || rate.dominates);
}

std::optional<VideoRate> video_rate_named(const std::string& pattern) {
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    if (rate.name == pattern) return rate;
  }
  return std::nullopt;
}

// The frame rate that a static pattern must show. Nothing where the range does not settle it.
std::optional<double> due_rate_hz(const std::string& pattern, const KnownRange& range) {
  if (!range) return std::nullopt;
  const std::optional<VideoRate> video = video_rate_named(pattern);
  if (!video) return range->min_hz;
  try {
    return video->hz() * frame_multiplier(video->hz(), *range);
  } catch (const Error&) {
    return std::nullopt;
  }
}

bool fits_pattern(double hz, bool is_exact, const std::string& pattern, const KnownRange& range) {
  double tolerance = pattern_limits::line_tolerance;
  if (!is_exact) tolerance = pattern_limits::timed_tolerance;
  const std::optional<double> due_hz = due_rate_hz(pattern, range);
  const std::optional<VideoRate> video = video_rate_named(pattern);
  if (!video) {
    tolerance = std::max(tolerance, pattern_limits::range_tolerance);
    if (due_hz) return is_within(hz, *due_hz, tolerance);
    return hz <= adaptive_sync_cts.logos.adaptivesync.greatest_min_hz * (1 + tolerance);
  }
  const double wanted_hz = due_hz.value_or(video->hz() * std::max(1.0, std::round(hz / video->hz())));
  for (const VideoRate& twin : adaptive_sync_cts.jitter.rates) {
    const bool is_twin = twin.whole_hz == video->whole_hz && twin.fractional != video->fractional;
    if (is_twin && is_exact && is_within(hz, wanted_hz * twin.hz() / video->hz(), pattern_limits::twin_tolerance))
      return false;
  }
  return is_within(hz, wanted_hz, tolerance);
}

bool shows_pattern(const SeenRate& rate, const std::string& pattern, const KnownRange& range) {
  if (fits_pattern(rate.hz, rate.is_exact, pattern, range)) return true;
  // An LCD inverts its pixels every frame, which ripples at half the rate.
  const bool may_be_inversion = rate.shape != RippleShape::marks || !range || rate.hz < range->min_hz - 1;
  const bool is_slow = rate.hz < pattern_limits::usual_minimum_hz;
  return may_be_inversion && is_slow && fits_pattern(2 * rate.hz, rate.is_exact, pattern, range);
}

std::string due_rate_text(const std::string& pattern, const KnownRange& range) {
  if (const std::optional<double> due_hz = due_rate_hz(pattern, range))
    return fmt::format("{:.5g} Hz on this display", *due_hz);
  if (video_rate_named(pattern)) return fmt::format("a multiple of {} Hz", pattern);
  return fmt::format("the display's lowest rate, which no logo allows above {} Hz",
                     adaptive_sync_cts.logos.adaptivesync.greatest_min_hz);
}

std::string varying_rate_text(const FramePeriods& frames) {
  return fmt::format("moves between about {:.0f} and {:.0f} Hz", frames.lowest_hz, frames.highest_hz);
}

PatternFinding find_static_pattern(const FlickerMeasurement& measured, const std::string& pattern,
                                   const KnownRange& range) {
  const std::string& path = measured.file.path;
  const std::vector<SeenRate> rates = seen_rates(measured);
  for (const SeenRate& rate : rates) {
    if (shows_pattern(rate, pattern, range) && !may_be_any_mains(rate))
      return {Basis::measured, fmt::format("the light of {} repeats at {:.5g} Hz, as its test should", path, rate.hz)};
  }
  const auto refuted_by = [&](const std::string& seen) {
    return PatternFinding{
        Basis::contradicted,
        fmt::format("{} is named for the test \"{}\", which runs at {}, but {}. Turn Adaptive-Sync on, show that "
                    "pattern, and record again",
                    path, pattern, due_rate_text(pattern, range), seen)};
  };
  if (measured.frames.finding == FramePeriods::Finding::varies)
    return refuted_by("its frame rate " + varying_rate_text(measured.frames));
  for (const SeenRate& rate : rates) {
    if (is_like_frames(rate, range) && !may_be_any_mains(rate))
      return refuted_by(fmt::format("its light repeats at {:.5g} Hz", rate.hz));
  }
  return {Basis::stated, fmt::format("frames do not show in {}, so only its name gives its rate", path)};
}

// What tells the frames from those of `pattern`, if anything does.
std::string unlike_varying_pattern(const FlickerMeasurement& measured, const std::string& pattern,
                                   const KnownRange& range) {
  const FrameSigns::Order order = measured.frame_signs.order;
  const bool is_gradual = pattern == "zigzag" || pattern == "sine";
  if (order == FrameSigns::Order::gradual && (pattern == "square" || pattern == "random")) return "changes gradually";
  if (order == FrameSigns::Order::two_rates && (is_gradual || pattern == "random")) return "switches between two rates";
  if (order == FrameSigns::Order::random && (is_gradual || pattern == "square")) return "changes at random";
  // At random rates, the faint marks of short frames are missed, which misplaces both ends.
  if (!range || (order == FrameSigns::Order::unclear && pattern == "random") || order == FrameSigns::Order::random ||
      measured.frame_signs.timed_share < pattern_limits::least_timed_share) {
    return {};
  }
  double margin = std::pow(range->max_hz / range->min_hz, pattern_limits::end_of_range);
  margin *= 1 + pattern_limits::timed_tolerance;
  const FramePeriods& frames = measured.frames;
  if (frames.lowest_hz <= range->min_hz * margin && frames.highest_hz >= range->max_hz / margin) return {};
  return fmt::format("{}, not over the display's {:g} to {:g} Hz", varying_rate_text(frames), range->min_hz,
                     range->max_hz);
}

PatternFinding find_varying_pattern(const FlickerMeasurement& measured, const std::string& pattern,
                                    const KnownRange& range) {
  const std::string& path = measured.file.path;
  if (measured.frames.finding == FramePeriods::Finding::varies) {
    const std::string unlike = unlike_varying_pattern(measured, pattern, range);
    if (unlike.empty()) return {Basis::measured, "the frame rate " + varying_rate_text(measured.frames)};
    return {Basis::contradicted,
            fmt::format("the frame rate in {} {}, unlike its test's. Show the pattern that it is named for, over the "
                        "display's whole range, and record again",
                        path, unlike)};
  }
  for (const SeenRate& rate : seen_rates(measured)) {
    // 60 and 120 Hz are also what a display runs at without Adaptive-Sync.
    if (!is_like_frames(rate, range) || may_be_mains(rate, 50) || (may_be_mains(rate, 60) && !rate.dominates)) continue;
    return {Basis::contradicted,
            fmt::format("the frame rate should vary in {}, but its light repeats at a fixed {:.0f} Hz. Turn "
                        "Adaptive-Sync on, shut out the room's light, and record again. If that is a backlight's PWM, "
                        "use the 24 and 25 Hz jitter photos instead",
                        path, rate.hz)};
  }
  return {
      Basis::stated,
      fmt::format("frames do not show in {}. The 24 and 25 Hz jitter photos can prove Adaptive-Sync instead", path)};
}

}  // namespace

PatternFinding find_named_pattern(const FlickerMeasurement& measured, const std::optional<FrameRateLimits>& range,
                                  bool is_sweep) {
  const std::string pattern = measured.name.mandate();
  const std::vector<std::string> named = measured.name.patterns();
  if (is_sweep || std::find(named.begin(), named.end(), "random") != named.end())
    return find_varying_pattern(measured, pattern, range);
  // A name with several rates is contradicted only if all of them are.
  std::optional<PatternFinding> best;
  for (const std::string& one : named) {
    PatternFinding finding = find_static_pattern(measured, one, range);
    if (!best || finding.basis < best->basis) best = std::move(finding);
  }
  return best.value_or(PatternFinding{});
}

}  // namespace screenproof
