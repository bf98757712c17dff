#pragma once

// What one frame-drop photo shows, before anything is judged.

#include <optional>
#include <vector>

#include "analysis/photo/checks/photo_checks.hpp"
#include "analysis/photo/framedrop/runs.hpp"

namespace screenproof {

// The pattern that the user says was running.
struct DropPattern {
  BoxGrid grid;
  double narrowest_box = 0;  // In screen widths.
  double shortest_over_longest = 1;
  bool is_random = false;

  static DropPattern of(double rate_hz, std::optional<double> random_min_hz);
};

struct DropMeasurement {
  std::optional<int> rows_seen;  // Nothing where there are no black lines.
  Slices slices;
  RunLimits limits;
  std::vector<Run> runs;
  GrayLevel gray;
  double code_scale = 1;

  std::size_t count(Run::Kind kind) const;
};

// The photo must have a screen.
DropMeasurement measure_drops(const LocatedPhoto& photo, const DropPattern& pattern);

// The boxes of which more than half cannot be seen, rising. The random test's are counted as if all were alike.
std::vector<int> hidden_zones(const Slices& slices, BoxGrid grid);

}  // namespace screenproof
