#include "analysis/core/statistics.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace screenproof {

double mean(std::span<const double> values) {
  if (values.empty()) return NAN;
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

double root_mean_square(std::span<const double> values) {
  if (values.empty()) return NAN;
  const double squares = std::inner_product(values.begin(), values.end(), values.begin(), 0.0);
  return std::sqrt(squares / static_cast<double>(values.size()));
}

double quantile(std::vector<double> values, double fraction) {
  if (values.empty()) return NAN;
  const double rank = fraction * static_cast<double>(values.size() - 1);
  const auto below = values.begin() + static_cast<std::ptrdiff_t>(rank);
  std::nth_element(values.begin(), below, values.end());
  const double weight = rank - std::floor(rank);
  if (weight == 0) return *below;
  return *below + weight * (*std::min_element(below + 1, values.end()) - *below);
}

double median(std::vector<double> values) { return quantile(std::move(values), 0.5); }

double robust_deviation(std::vector<double> values) {
  constexpr double sigma_per_median_deviation = 1.4826;
  const double centre = median(values);
  for (double& value : values) value = std::abs(value - centre);
  return sigma_per_median_deviation * median(std::move(values));
}

double round_to(double value, int decimals) {
  const double scale = std::pow(10.0, decimals);
  return std::round(value * scale) / scale + 0.0;  // Adding zero turns -0 into 0.
}

}  // namespace screenproof
