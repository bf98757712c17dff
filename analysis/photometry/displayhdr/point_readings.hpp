#pragma once

// The readings of one point of a pattern: which of them count, and what they show together.
//
// A reading counts if it began in time. Where a black is the mean of several (clause 10.1), so do those that follow a
// timely one without a pause. A point may stand for several places, which weigh the same however often each was read.
// With more readings than the standard takes, nothing says which it would have taken, so a pass must hold for the
// worst choice.

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/photometry/displayhdr/measure.hpp"

namespace screenproof {

struct PointMethod {
  Seconds within{};        // Of the pattern's appearing.
  std::size_t places = 1;  // That the point stands for.
  std::size_t repeats = 1;
};

enum class WorseIf { brighter, darker };

struct PointReadings {
  Samples counted;   // Empty if the point has no usable reading.
  Samples possible;  // Those, and any without a time beside enough that have one.
  Samples prompt;    // Those of `counted` that began in time, if the others came slowly. Otherwise empty.
  PointMethod method;

  SampleMean mean() const;
  // Of `counted`. Rows with one value and one time are one reading.
  std::size_t distinct_count() const;
  // One for each way of choosing among them, as a luminance.
  std::vector<Doubt> worst_choices(WorseIf worse) const;
};

// Adds what is wrong with them to `finding`, and the late ones to `measured`.
PointReadings read_point(const Samples& samples, const std::string& pattern, std::string_view point,
                         const PointMethod& method, Finding& finding, HdrMeasurements& measured);

// Of the `count` worst samples, or of all if there are fewer.
SampleMean mean_of_worst(Samples samples, std::size_t count, WorseIf worse);
// Each weighs the same.
SampleMean mean_of_means(const std::vector<SampleMean>& means);
// Gives `finding` the luminance as its value, with its bounds.
void set_luminance(Finding& finding, const SampleMean& mean, WorseIf worse);
// Gives `finding` the lowest of the luminances, if there are any.
void set_lowest(Finding& finding, const std::vector<SampleMean>& luminances);
// The worst that a mean can be, blamed on repeats that disagree.
Doubt doubt_of_repeats(const SampleMean& worst, WorseIf worse, std::string_view pattern);
void note_late(const Sample& sample, HdrMeasurements& measured);
void note_untimed(const std::string& pattern, Finding& finding, HdrMeasurements& measured);

}  // namespace screenproof
