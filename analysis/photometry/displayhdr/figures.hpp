#pragma once

#include <vector>

#include "analysis/photometry/displayhdr/tier_outcome.hpp"

namespace screenproof {

// The table of tiers, the white tests over time, the gamut and the PQ tracking, as far as they were measured.
std::vector<Figure> displayhdr_figures(const Samples& samples, const std::vector<TierOutcome>& outcomes,
                                       const DisplayHdrRevision& revision, const DisplayHdrTier& judged);

}  // namespace screenproof
