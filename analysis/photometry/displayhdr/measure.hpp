#pragma once

// DisplayHDR's clauses 5, 6, 9 and 10, from samples to numbers.
//
// Each number is a Finding, which also says how its readings depart from the revision's method. A departure that makes
// the test milder voids only a pass, and one that makes it harsher only a fail. A late reading is left out. One
// without a time is judged as if it had been on time, and the finding says that its timing is unknown.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/photometry/displayhdr/finding.hpp"
#include "analysis/photometry/samples/samples.hpp"

namespace screenproof {

// A display's white may lie this far over a checkerboard's target, and still be the nearest that it can show.
constexpr double checker_white_step = 1.1;

struct HdrMeasurements {
  Findings findings;
  std::vector<std::string> untimed;  // Patterns whose timing could not be checked.
  // How often each True Black level was read.
  std::size_t corner_black_readings = 0;
  std::size_t checker_black_readings = 0;
  std::optional<double> mean_white_patch;  // cd/m2.
  Samples white_patch;                     // The readings of that mean.
  Findings true_black_findings;            // Where True Black's method differs, these replace those of `findings`.
  std::vector<std::string> late;           // Readings that were left out, each with its time.

  const Finding& finding_for(const DisplayHdrTier& tier, const std::string& check) const;
};

// `diagonal_inches` decides whether the 4x3 checkerboards may be used.
HdrMeasurements measure_displayhdr(const Samples& samples, const DisplayHdrRevision& revision,
                                   std::optional<double> diagonal_inches);

// Lets `doubtful` samples, which were left out of `samples`, stand against any pass that they would undo.
void add_doubts_of(const Samples& doubtful, const Samples& samples, const DisplayHdrRevision& revision,
                   std::optional<double> diagonal_inches, HdrMeasurements& measured);

// From PREFIX-red, PREFIX-green and PREFIX-blue, if each was validly measured in colour. The white is D65.
std::optional<Primaries> measured_primaries(const Samples& samples, std::string_view prefix);

// The parts of measure_displayhdr(). The blacks need the whites.
void measure_white_tests(const Samples& samples, const DisplayHdrMethod& method, HdrMeasurements& measured);
void measure_black_tests(const Samples& samples, const DisplayHdrMethod& method, std::optional<double> diagonal_inches,
                         HdrMeasurements& measured);

// Names the first of the `count` earliest samples that was taken later than `allowed`. Samples without times add
// their pattern to `measured.untimed`.
std::string late_reading(const Samples& samples, std::size_t count, Seconds allowed, HdrMeasurements& measured);
// "add PATTERN.tif or rows ...".
std::string not_measured_text(std::string_view pattern, std::string_view point = "center");

}  // namespace screenproof
