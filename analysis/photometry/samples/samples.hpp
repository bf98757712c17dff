#pragma once

// What a spot of an image and a row of readings both become. The tests work on samples alone.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/colour.hpp"
#include "analysis/core/units.hpp"

namespace screenproof {

struct Sample {
  std::string pattern;
  std::string point;
  double luminance = 0;  // cd/m2. NaN if the image gave none.
  bool below = false;    // Too dark to resolve: the true luminance is between zero and `luminance`.
  std::optional<Chromaticity> colour;
  std::optional<Seconds> time;          // Since the pattern appeared.
  std::string source;                   // "corner-box.pf", or "readings.csv line 4".
  std::string problem;                  // Why it cannot be trusted and how to retake it; empty if it can.
  bool above = false;                   // Over the meter's range: the true luminance is higher than `luminance`.
  std::string place;                    // Which cell it is, where `point` stands for several. Empty if nothing says.
  std::string sheet;                    // The file of readings that it is a row of. Empty for an image.
  std::optional<Seconds> session_time;  // If the times come from one clock for the whole session.

  bool is_bound() const { return below || above; }
  double least() const;
  // Infinite if it is over the meter's range.
  double most() const;
};

using Samples = std::vector<Sample>;

// In the order in which they were read. An empty `point` is any.
Samples samples_of(const Samples& all, std::string_view pattern, std::string_view point = "center");
// The first problem, with its source; empty if there is none.
std::string first_problem(const Samples& samples);

struct SampleMean {
  double luminance = 0;
  // With unresolved samples, the true mean is between `least_luminance` and `luminance`.
  double least_luminance = 0;
  bool below = false;
  std::optional<Chromaticity> colour;  // Of the samples that have one.
  bool above = false;                  // Some were over the meter's range, so the true mean has no upper bound.

  bool is_bound() const { return below || above; }
  double most_luminance() const;
};

// `samples` is not empty.
SampleMean mean_of(const Samples& samples);

// Marks a sample that is under the instrument's `floor`. Without a floor, one at or under zero has a problem.
void apply_black_floor(Sample& sample, std::optional<double> floor);
// Gives a problem to the sample of a lit spot if it is black, or plainly not of the colour that its pattern is named
// for.
void check_lit_sample(Sample& sample);

}  // namespace screenproof
