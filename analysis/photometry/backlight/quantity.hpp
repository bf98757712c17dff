#pragma once

// What every result of IEC 61747-30-4 has in common: the points that it needs, and how it is reported. The standard
// sets no limit for the display, so a result is `measured` unless its inputs are bad or lacking.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/photometry/samples/samples.hpp"

namespace screenproof {

// One result of the standard.
struct IecQuantity {
  std::string id;
  std::string unit;
  std::string_view clause;  // Its number alone.
};

// The means at the points that a result needs, and what is wrong with them.
struct IecInputs {
  enum class Need { luminance, luminance_or_bound, colour };

  std::vector<SampleMean> means;
  std::vector<std::string> lacking;
  std::string problem;

  void add(const Samples& samples, const std::string& pattern, const std::string& point, Need need);
  bool usable() const { return lacking.empty() && problem.empty(); }
  std::vector<double> luminances() const;
};

struct BacklightOutcome {
  struct Unmeasured {
    std::string id;
    std::string needs;
  };
  std::vector<Check> checks;
  std::vector<Unmeasured> not_measured;
  Result waveforms;  // What the judges of flicker and judder gave. Its checks are among those above.

  Check& add(const IecQuantity& quantity, Status status, std::optional<double> value, std::string message);
  void add_measured(const IecQuantity& quantity, double value, std::string message = "");
  // True if `inputs` can be used. Otherwise the quantity is reported as invalid, as incomplete or, if nothing of it
  // was measured, as not measured for want of `needs`.
  bool accepts(const IecQuantity& quantity, const IecInputs& inputs, std::string needs);
};

}  // namespace screenproof
