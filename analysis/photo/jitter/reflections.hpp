#pragma once

// Sharp edges that lie inside zones, and are in both photos. Timing has none there, so they belong to something that
// the screen mirrors, such as a window. Its other edges may lie on borders, where they look like timing. So a step that
// is near it, and about as large as its edges, is not trusted.

#include <optional>
#include <vector>

#include "analysis/photo/jitter/steps.hpp"

namespace screenproof {

struct Reflection {
  ScreenRect area;  // Around the edges that were seen.
  double step = 0;  // The largest of them, in log light.
};

// `mean` is that of both photos. Nothing where there are no such edges.
std::optional<Reflection> find_reflection(const BandProfiles& mean, const ZoneLayout& layout);

// Widens the errors of the steps that could be its edges, unless a reference photo has taken those out.
void doubt_steps_near(const Reflection& reflection, BoxGrid grid, std::vector<BorderStep>& steps);

}  // namespace screenproof
