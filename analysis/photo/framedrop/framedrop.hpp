#pragma once

// The frame-drop test, Adaptive-Sync Display CTS r1.1 clause 8: from one photo to a verdict.

#include <optional>

#include "analysis/core/result.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {

constexpr double lowest_random_rate_hz = 10;
constexpr double lowest_framedrop_rate_hz = 24;
constexpr double highest_framedrop_rate_hz = 1000;

struct FramedropOptions {
  double rate_hz = 0;                   // The highest, for the random test.
  std::optional<double> random_min_hz;  // Given for the random test only.
  std::optional<Corners> corners;       // In the pixels of the upright file.
  bool with_pictures = false;
  std::optional<double> aspect;  // The screen's true width over its height.
};

// Throws an InputError for a file that cannot be read. Where another ISO would mend the gray level, the result's
// field `recommended_iso` names it.
Result judge_framedrop(const Path& photo, const FramedropOptions& options);

}  // namespace screenproof
