#pragma once

// The standard's own test, Adaptive-Sync Display CTS r1.1 clause 9.5: photo B less photo A, zone by zone.

#include <optional>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/photo/jitter/zones.hpp"

namespace screenproof {

struct ZoneDifferences {
  double gain = 1;  // Of B's code values over A's, common to all zones and taken out of the deltas.
  std::vector<std::optional<double>> deltas;
};

ZoneDifferences zone_differences(const ZoneLevels& a, const ZoneLevels& b);

// Deltas are rounded first, as an editor shows them.
std::vector<int> zones_at_limit(const ZoneDifferences& differences, int limit);

// `difference`, and a `rounding` warning where the verdict hangs on that.
std::vector<Check> difference_checks(const ZoneDifferences& differences, int limit);

}  // namespace screenproof
