#pragma once

// Averages the repeats of one transition. All count, however unlike the others, except one with a glitch: a detour
// that no other repeat makes at that moment, and that is too brief for a display or lies clear of the edge.

#include <optional>
#include <vector>

#include "analysis/waveform/steps/ripple.hpp"

namespace screenproof {

struct AveragedStep {
  Trace progress;
  Trace calm_progress;  // With the ripple's own edges bridged: safer for a peak, worse for timing.
  std::size_t middle = 0;
  std::size_t used = 0;
  std::size_t spoiled = 0;
};

struct MeanResponse {
  AveragedStep averaged;
  double length = 0;  // The mean of the repeats' times from 10 to 90%, in samples.
};

// The rivals show whether a verdict hangs on how the odd repeats were treated. Each is there only if it differs.
struct MeanResponses {
  MeanResponse counted;
  std::optional<MeanResponse> with_glitches;
  std::optional<MeanResponse> without_lone_strays;  // Those that stray on the edge itself, each in its own way.
};

// The repeats are lined up at their half-way points, to the nearest sample. There is at least one.
MeanResponses mean_responses(const std::vector<Progress>& repeats, double rate_hz);

// The same step at `ratio` times the sample rate.
Progress resampled(const Progress& progress, double ratio);

}  // namespace screenproof
