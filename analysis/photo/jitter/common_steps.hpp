#pragma once

// The middle of the screen is a border of most grids, so a set may have no photo that shows it alone. But a step there
// that is the same part of the light at a distant rate is the panel's: as timing it would be twice as long at half the
// rate.

#include <span>
#include <vector>

#include "analysis/photo/jitter/steps.hpp"

namespace screenproof {

void remove_steps_common_to_rates(const ZoneLayout& layout, std::span<const StepReference> references,
                                  std::vector<BorderStep>& steps);

}  // namespace screenproof
