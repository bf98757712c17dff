#pragma once

// Measures of the fine detail in parts of the screen that should be flat.

#include <optional>
#include <span>

#include "analysis/photo/survey.hpp"

namespace screenproof {

// The amplitude, in code values, of the strongest ripple that stands out from the noise: the median over the areas.
double moire_amplitude(const Survey& survey, std::span<const ScreenRect> areas);

// How alike the grain of two photos of one size is, pixel for pixel: near 0 for separate exposures, and near 1 for
// the same one. Nothing where there is no grain.
std::optional<double> grain_correlation(const Survey& a, const Survey& b, std::span<const ScreenRect> areas);

}  // namespace screenproof
