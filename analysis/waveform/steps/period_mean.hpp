#pragma once

// A second view of a step under a ripple: the light's mean over whole periods. It blurs the edge, but unlike the
// continuation in ripple.hpp it needs no steady phase, so it shows when that has slipped, and can stand in for it.

#include <span>
#include <vector>

#include "analysis/waveform/steps/edge.hpp"
#include "analysis/waveform/steps/ripple.hpp"

namespace screenproof {

struct PeriodMean {
  Progress progress;
  std::size_t width = 1;  // In samples.
  double wander = 0;      // Of the step: how far the mean strays on the plateaus, as it does where a ripple aliases.
};

// A moving average, applied twice.
std::vector<double> mean_over_periods(std::span<const double> values, std::size_t width);
// The same of a step, with the ripple's own edges bridged.
std::vector<double> calm_mean(const Progress& progress, std::size_t width);
// The samples that an edge takes, from those that it takes after such a mean.
double unblurred_length(double length, double width);

// Over the shortest span that steadies the plateaus: `least_width`, or one of the ripple's longer delays.
PeriodMean period_mean(const Trace& trace, const Ripple& ripple, const Step& step, std::size_t least_width);

// True where `continued`, from step_progress(), strays from the mean by more than the mean's own faults explain.
bool has_slipped(const Progress& continued, const PeriodMean& mean);

// In samples: how far off `times` may be, because the light was out for part of the edge.
double doubt_from_gaps(const Progress& progress, EdgeTimes times);

}  // namespace screenproof
