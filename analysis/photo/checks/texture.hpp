#pragma once

// Measures of the fine detail in parts of the screen that should be flat.

#include <optional>
#include <span>

#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// The amplitude, in code values, of the strongest ripple that stands out from the noise: the median over the areas.
double moire_amplitude(const LocatedPhoto& photo, std::span<const ScreenRect> areas);

struct GrainLikeness {
  double correlation = 0;  // Pixel for pixel: near 0 for separate exposures, and near 1 for the same one.
  double balance = 1;      // The weaker grain's energy over the stronger's. Resaving smooths grain away.
};

// Of two photos of one size. Nothing where neither has any grain.
std::optional<GrainLikeness> grain_likeness(const LocatedPhoto& a, const LocatedPhoto& b,
                                            std::span<const ScreenRect> areas);

}  // namespace screenproof
