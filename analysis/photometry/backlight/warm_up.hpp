#pragma once

#include <optional>
#include <vector>

#include "analysis/core/units.hpp"

namespace screenproof {

struct TimedLuminance {
  Seconds time{};
  double luminance = 0;
};

// IEC 61747-30-4 clause 5.3: the change per five minutes at the end of `readings`, which are in order of time.
// Nothing until there are five of them, over five minutes.
std::optional<double> warm_up_variation_percent(const std::vector<TimedLuminance>& readings);

}  // namespace screenproof
