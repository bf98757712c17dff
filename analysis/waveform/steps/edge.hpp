#pragma once

// Measurements on one edge whose values run from 0 to 1. Its last quarter has settled, and what varies there is
// taken for noise. Times between samples are interpolated along straight lines.

#include <span>

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

// In samples.
struct EdgeTimes {
  double at_10_percent = 0;
  double at_90_percent = 0;

  double length() const { return at_90_percent - at_10_percent; }
};

// Sampling makes even an instant step take up to this many samples.
constexpr double resolvable_samples = 1.7;

// `middle` is the first sample past half-way. Noise is smoothed only as far as it must be, and never over more than
// a quarter of the edge. An edge that falls back below 90% after it has clearly passed it is timed to that first pass.
EdgeTimes time_edge(std::span<const double> progress, std::size_t middle);

// As fractions of the step.
struct Overshoot {
  double size = 0;
  double noise = 0;        // The standard deviation of `size`.
  double brief_noise = 0;  // That of a peak which lasts a millisecond, and could have gone unseen.
};

// The highest point after `middle`, smoothed over the width that shows it most clearly above the noise.
Overshoot find_overshoot(const Trace& progress, std::size_t middle);

}  // namespace screenproof
