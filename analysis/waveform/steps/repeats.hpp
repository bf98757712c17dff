#pragma once

// Averages the repeats of one transition, leaving out any that something spoiled. Sound repeats differ only by
// noise, so one that strays far from their median is taken for a glitch, unless many do.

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

// The repeats are lined up at their half-way points, to the nearest sample. There is at least one.
AveragedStep average_repeats(const std::vector<Progress>& repeats, double rate_hz);

}  // namespace screenproof
