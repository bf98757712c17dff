#include "analysis/standards/jitter_limits.hpp"

#include <algorithm>
#include <cmath>

namespace screenproof {
namespace {

constexpr std::array<int, 6> column_rates_hz{24, 25, 30, 48, 50, 60};
constexpr int gray_levels_per_row = 5;

// Table 9-2, for gray levels 100, 105, ... 210.
constexpr std::array<std::array<int, 6>, 23> failing_deltas{{
    {2, 2, 2, 3, 3, 3}, {2, 2, 2, 3, 3, 3}, {2, 2, 2, 3, 3, 3}, {2, 2, 2, 3, 3, 4}, {2, 2, 2, 3, 3, 4},
    {2, 2, 2, 3, 3, 4}, {2, 2, 2, 3, 3, 4}, {2, 2, 2, 3, 4, 4}, {2, 2, 2, 4, 4, 4}, {2, 2, 2, 4, 4, 4},
    {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5},
    {2, 2, 3, 4, 4, 5}, {2, 3, 3, 4, 5, 5}, {3, 3, 3, 4, 5, 5}, {3, 3, 3, 5, 5, 6}, {3, 3, 3, 5, 5, 6},
    {3, 3, 3, 5, 5, 6}, {3, 3, 3, 5, 5, 6}, {3, 3, 3, 5, 5, 6},
}};

}  // namespace

std::string adaptive_sync_clause(std::string_view part) {
  return "Adaptive-Sync Display CTS r1.1 " + std::string(part);
}

std::optional<VideoRate> video_rate_near(double hz) {
  for (const VideoRate& rate : video_rates) {
    if (std::abs(hz - rate.hz()) <= 0.008) return rate;
  }
  return std::nullopt;
}

int failing_delta(double gray_level, const VideoRate& rate) {
  // An editor shows whole code values, so 149.7 is read as 150.
  const double shown = std::clamp(std::round(gray_level), lowest_gray_level, highest_gray_level);
  const int row = static_cast<int>(shown - lowest_gray_level) / gray_levels_per_row;
  const auto column =
      std::find(column_rates_hz.begin(), column_rates_hz.end(), rate.whole_hz) - column_rates_hz.begin();
  return failing_deltas.at(row).at(column);
}

}  // namespace screenproof
