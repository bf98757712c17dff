#pragma once

#include <string>
#include <vector>

#include "analysis/photometry/displayhdr/evidence.hpp"

namespace screenproof {

// The evidence, judged against one tier.
struct TierOutcome {
  const DisplayHdrTier* tier = nullptr;
  std::vector<Check> checks;

  // Every light measurement that the tier limits has passed, and nothing else has failed. The rise time, the EDID,
  // the bit depth and True Black's repeats may still be missing.
  bool is_met() const;
  // The checks that keep it from being met, in words.
  std::string obstacles() const;
  std::size_t count(Status status) const;
};

TierOutcome judge_tier(const HdrMeasurements& measured, const HdrEvidence& evidence, const DisplayHdrRevision& revision,
                       const DisplayHdrTier& tier);

}  // namespace screenproof
