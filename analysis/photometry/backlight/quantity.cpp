#include "analysis/photometry/backlight/quantity.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/core/strings.hpp"
#include "analysis/io/readings/reading.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"

namespace screenproof {
namespace {

std::string disagreement_among(const Samples& repeats, const std::string& name) {
  constexpr double widest_ratio = 1.5;  // More than a display drifts: one of them is of another level or place.
  const auto [lowest, highest] = std::ranges::minmax(repeats, {}, &Sample::luminance);
  if (lowest.luminance < dark_reading_luminance && highest.luminance < dark_reading_luminance) return "";
  if (highest.luminance <= widest_ratio * lowest.luminance) return "";
  return fmt::format("{} reads {:.4g} cd/m2 in {} and {:.4g} in {}. Check their names, or measure it again", name,
                     lowest.luminance, lowest.source, highest.luminance, highest.source);
}

}  // namespace

void IecInputs::add(const Samples& samples, const std::string& pattern, const std::string& point, Need need) {
  const Samples taken = samples_of(samples, pattern, point);
  std::string name = pattern;
  if (point != "center") name += " cell " + point;
  if (taken.empty()) {
    lacking.push_back(name);
    return;
  }
  const SampleMean mean = mean_of(taken);
  std::string fault = first_problem(taken);
  if (fault.empty() && mean.below && need != Need::luminance_or_bound) {
    fault = fmt::format("{} is below {:.3g} cd/m2, the least that the instrument resolves. Use a more sensitive one",
                        name, mean.luminance);
  }
  if (fault.empty() && mean.above)
    fault = fmt::format("{} is over the meter's range. Measure it in a higher one", name);
  if (fault.empty() && pattern != "warm-up") fault = disagreement_among(taken, name);
  if (!fault.empty()) {
    if (problem.empty()) problem = fault;
  } else if (need == Need::colour && !mean.colour) {
    lacking.push_back("the colour of " + name);
  } else {
    means.push_back(mean);
  }
}

std::vector<double> IecInputs::luminances() const {
  std::vector<double> values;
  for (const SampleMean& mean : means) values.push_back(mean.luminance);
  return values;
}

Check& BacklightOutcome::add(const IecQuantity& quantity, Status status, std::optional<double> value,
                             std::string message) {
  checks.push_back(
      {quantity.id, status, value, std::nullopt, quantity.unit, iec_2016::clause(quantity.clause), std::move(message)});
  return checks.back();
}

void BacklightOutcome::add_measured(const IecQuantity& quantity, double value, std::string message) {
  add(quantity, Status::measured, value, std::move(message));
}

bool BacklightOutcome::accepts(const IecQuantity& quantity, const IecInputs& inputs, std::string needs) {
  if (inputs.usable()) return true;
  if (!inputs.problem.empty()) {
    add(quantity, Status::invalid, std::nullopt, inputs.problem);
  } else if (inputs.means.empty()) {
    not_measured.push_back({quantity.id, std::move(needs)});
  } else {
    const std::size_t others = inputs.lacking.size() - 1;
    std::string message = "lacks " + inputs.lacking[0];
    if (others > 0) message += " and " + counted(others, "more point");
    add(quantity, Status::incomplete, std::nullopt, std::move(message));
  }
  return false;
}

}  // namespace screenproof
