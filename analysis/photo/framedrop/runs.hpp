#pragma once

// What the dark and bright stretches of a frame-drop photo mean.
//
// A dropped frame's box is as black as the lines, and the box before it stayed up and is brighter. A shutter that
// is a little short leaves one black stretch with no brighter box before it, and one that is a little long leaves
// one doubled stretch. A short frame is dark, but not black.

#include <optional>
#include <vector>

#include "analysis/photo/framedrop/slices.hpp"

namespace screenproof {

struct Run {
  enum class Kind {
    drop,
    shutter_gap,
    dark_frame,
    doubtful,  // Too near the limits between the others.
    bright,    // With nothing dark after it.
  };
  Kind kind = Kind::drop;
  std::vector<Slice> slices;
  double darkest = 0;
  double level_before = 0;
  // What comes just before it, or just after it, cannot be seen.
  bool follows_hidden = false;
  bool leads_to_hidden = false;
};

struct RunLimits {
  double blackest_lit = 0;       // Below this level a slice is black.
  double least_brightening = 0;  // Of the box before a dropped one.
};

// `shortest_over_longest` is the ratio of the frame durations: 1 at a fixed rate.
RunLimits run_limits(const Slices& slices, double shortest_over_longest);
std::vector<Run> find_runs(const Slices& slices, RunLimits limits);

// For the fixed-rate test, rising.
std::vector<int> dropped_zones(const std::vector<Run>& runs, BoxGrid grid, RunLimits limits);

}  // namespace screenproof
