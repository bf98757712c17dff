#pragma once

// The frame-drop test, Adaptive-Sync Display CTS r1.1 clause 8: from one photo to a verdict.
//
// Each frame lights one box, in rows that black lines part, and the shutter is open for one whole cycle. A dropped
// frame leaves its box as black as the lines. The photo is measured (measurement.hpp), then judged (drop_checks.hpp),
// and the result is made last.

#include <optional>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/photo/photo_findings.hpp"
#include "analysis/screen/screen.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"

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

struct FramedropOutcome {
  double rate_hz = 0;
  std::optional<double> random_min_hz;
  BoxGrid grid;
  PhotoFindings findings;
  // Both rise, and are unknown for an unusable photo. The random test's boxes have no fixed places to name as dropped.
  std::optional<std::vector<int>> dropped_zones;
  std::optional<std::vector<int>> hidden_zones;
  std::vector<Figure> figures;
};

// Throws an InputError for a file that cannot be read.
FramedropOutcome framedrop_outcome(const Path& photo, const FramedropOptions& options);

Result framedrop_result(FramedropOutcome outcome);

// Both steps in one.
Result judge_framedrop(const Path& photo, const FramedropOptions& options);

}  // namespace screenproof
