#pragma once

#include "analysis/deprecated.hpp"

namespace screenproof {

SCREENPROOF_DEPRECATED("use mean_responses")
inline AveragedStep average_repeats(const std::vector<Progress>& repeats, double rate_hz) {
  return mean_responses(repeats, rate_hz).counted.averaged;
}

}  // namespace screenproof
