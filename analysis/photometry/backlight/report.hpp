#pragma once

// The parts of IEC 61747-30-4. Each adds what it can measure to the report, and notes what it has no input for.

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"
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

struct BacklightReport {
  struct Gap {
    std::string id;
    std::string needs;
  };
  Result result;
  std::vector<Gap> not_measured;

  Check& add(const IecQuantity& quantity, Status status, std::optional<double> value, std::string message);
  void add_measured(const IecQuantity& quantity, double value, std::string message = "");
  // True if `inputs` can be used. Otherwise the quantity is reported as invalid, as incomplete or, if nothing of it
  // was measured, as not measured for want of `needs`.
  bool accepts(const IecQuantity& quantity, const IecInputs& inputs, std::string needs);
};

// Clause 5.3.
void report_warm_up(const Samples& samples, BacklightReport& report);
// Clause 5.4. A background that is too bright is subtracted from `samples`.
void report_dark_room(Samples& samples, BacklightReport& report);
// Clauses 6.1.1, 6.1.2.4.3 and 6.1.4.
void report_checkerboards(const Samples& samples, BacklightReport& report);
// Clauses 6.1.2.4.1 and 6.1.2.4.2.
void report_chromaticity(const Samples& samples, BacklightReport& report);
// Clause 6.1.3.
void report_windows(const Samples& samples, BacklightReport& report);
// Clause 6.2, from the logs power-PATTERN and power-video in `folder`.
void report_power(const Path& folder, const Samples& samples, BacklightReport& report);

}  // namespace screenproof
