#include "analysis/waveform/steps/frame_dips.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace frame_dip_limits {
// Of the light.
constexpr double least_depth = 0.05;
// Standard deviations of noise, which must not reach half-way down a dip.
constexpr double least_depth_over_noise = 12;
// Fewer show no rhythm.
constexpr std::size_t fewest = 4;
// In samples. Dips of only one may also fall between samples, and only every second or third be seen.
constexpr double least_width = 1.2;
// A longer gap is a backlight's,
constexpr Milliseconds longest{1.5};
// and so is one that takes more of its period.
constexpr double most_share_of_period = 0.15;
// Of the period: how far a dip may be off its beat.
constexpr double beat_tolerance = 0.1;
// Faster dips are PWM at nearly full duty.
constexpr double highest_rate_hz = 600;
}  // namespace frame_dip_limits

}  // namespace

std::optional<double> frame_dip_rate_hz(const Trace& trace, SampleSpan plateau, double black) {
  const std::span<const double> light = std::span(trace.values).subspan(plateau.first, plateau.size());
  if (light.empty()) return std::nullopt;
  const double level = median({light.begin(), light.end()});
  const double depth = level - std::ranges::min(light);
  if (depth <= std::max(frame_dip_limits::least_depth * (level - black),
                        frame_dip_limits::least_depth_over_noise * sample_noise(light)))
    return std::nullopt;
  std::vector<double> starts;
  double samples_in_dips = 0;
  for (std::size_t i = 1; i < light.size(); ++i) {
    if (light[i] >= level - depth / 2) continue;
    ++samples_in_dips;
    if (light[i - 1] >= level - depth / 2) starts.push_back(static_cast<double>(i));
  }
  if (starts.size() < frame_dip_limits::fewest) return std::nullopt;
  const double period = (starts.back() - starts.front()) / static_cast<double>(starts.size() - 1);
  const double width = samples_in_dips / static_cast<double>(starts.size());
  const auto is_off_beat = [&](double one, double next) {
    return std::abs(next - one - period) > std::max(1.0, frame_dip_limits::beat_tolerance * period);
  };
  const double rate_hz = trace.rate_hz / period;
  if (width < frame_dip_limits::least_width || trace.time_of(width) > frame_dip_limits::longest ||
      width > frame_dip_limits::most_share_of_period * period || rate_hz > frame_dip_limits::highest_rate_hz ||
      std::ranges::adjacent_find(starts, is_off_beat) != starts.end())
    return std::nullopt;
  return rate_hz;
}

}  // namespace screenproof
