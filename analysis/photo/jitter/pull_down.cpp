#include "analysis/photo/jitter/pull_down.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photo/jitter/cadence.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr std::array common_refresh_rates_hz{30.0,  40.0,  48.0,  50.0,  60.0,  72.0,  75.0,  85.0,
                                             90.0,  100.0, 120.0, 144.0, 160.0, 165.0, 170.0, 175.0,
                                             180.0, 200.0, 240.0, 280.0, 360.0, 480.0};

}  // namespace

std::optional<double> fixed_refresh_hz(const FrameDurations& durations, const VideoRate& rate) {
  // The ticks must explain most of the unevenness, allowing for a tone curve's gain.
  constexpr double most_unexplained = 0.3;
  const double nominal_ms = rate.frame_duration().count();
  std::vector<double> errors_ms;
  for (const auto& duration : durations) {
    if (duration) errors_ms.push_back(duration->value.count() - nominal_ms);
  }
  std::sort(errors_ms.begin(), errors_ms.end());
  std::optional<double> best;
  double least_misfit = most_unexplained * root_mean_square(errors_ms);
  for (const double refresh_hz : common_refresh_rates_hz) {
    const double ticks = refresh_hz / rate.hz();
    const double short_frames = (std::ceil(ticks) - ticks) * static_cast<double>(errors_ms.size());
    std::vector<double> misfits;
    for (std::size_t i = 0; i < errors_ms.size(); ++i) {
      double whole_ticks = std::ceil(ticks);
      if (static_cast<double>(i) + 0.5 < short_frames) whole_ticks = std::floor(ticks);
      misfits.push_back(std::abs(errors_ms[i] - (1000 * whole_ticks / refresh_hz - nominal_ms)));
    }
    std::sort(misfits.begin(), misfits.end());
    misfits.resize(misfits.size() -
                   std::min<std::size_t>(misfits.size(), adaptive_sync_cts.jitter.zones_allowed_over_limit));
    const bool makes_uneven_frames = std::min(short_frames, static_cast<double>(errors_ms.size()) - short_frames) > 2.5;
    if (!makes_uneven_frames || !(root_mean_square(misfits) < least_misfit)) continue;
    least_misfit = root_mean_square(misfits);
    best = refresh_hz;
  }
  return best;
}

bool follows_fixed_refresh(const FrameDurations& durations, const VideoRate& rate) {
  // Allowing for a tone curve's gain, and for noise that adds up along the frames.
  constexpr double most_lag_refreshes = 1.6;
  const std::optional<double> refresh_hz = fixed_refresh_hz(durations, rate);
  if (!refresh_hz) return false;
  const Milliseconds refresh = Seconds(1 / *refresh_hz);
  const int columns = rate.grid().columns;
  int rows_in_step = 0;
  for (int row = 0; row < rate.grid().rows; ++row) {
    Milliseconds lag{0};
    Milliseconds least{0};
    Milliseconds most{0};
    for (int zone = row * columns; zone < (row + 1) * columns; ++zone) {
      if (durations[zone]) lag += durations[zone]->value - rate.frame_duration();
      least = std::min(least, lag);
      most = std::max(most, lag);
    }
    if (most - least < most_lag_refreshes * refresh) ++rows_in_step;
  }
  // The shutter's zones can spoil two.
  return rows_in_step >= rate.grid().rows - adaptive_sync_cts.jitter.zones_allowed_over_limit;
}

}  // namespace screenproof
