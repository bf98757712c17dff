#pragma once

#include <span>
#include <vector>

namespace screenproof {

// Each returns NaN for no values, and takes no NaN.
double mean(std::span<const double> values);
double root_mean_square(std::span<const double> values);
// `fraction` runs from 0 (lowest) to 1 (highest); between two values it interpolates.
double quantile(std::vector<double> values, double fraction);
double median(std::vector<double> values);
// The standard deviation that the median absolute deviation implies, which outliers do not move.
double robust_deviation(std::vector<double> values);

double round_to(double value, int decimals);

}  // namespace screenproof
