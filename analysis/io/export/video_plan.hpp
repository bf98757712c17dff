#pragma once

// Which of a pattern's frames a video of constant frame rate holds.

#include <cstddef>
#include <optional>
#include <vector>

#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// A longer cycle, such as the white patch's half hour, is cut to an excerpt unless a duration is asked for.
constexpr Seconds longest_whole_cycle{120};
constexpr Seconds cycle_excerpt{10};
constexpr double still_video_rate_hz = 24;

struct VideoPlan {
  // Frames a second, as a fraction.
  int rate_numerator = 1;
  int rate_denominator = 1;
  std::vector<std::size_t> frames;  // Indices into the pattern.
  bool excerpt = false;
  // For a variable-refresh pattern, whose times the video cannot hold: how long each of `frames` should stay up.
  std::vector<Seconds> durations;

  double rate_hz() const { return static_cast<double>(rate_numerator) / rate_denominator; }
  Seconds length() const { return Seconds(static_cast<double>(frames.size()) / rate_hz()); }
};

// Without `rate_hz`, the lowest rate that keeps the pattern's times; without `duration`, one cycle.
VideoPlan plan_video(const Pattern& pattern, std::optional<double> rate_hz, std::optional<Seconds> duration);

}  // namespace screenproof
