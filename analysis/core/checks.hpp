#pragma once

// Combining checks.

#include <algorithm>
#include <span>

#include "analysis/core/result.hpp"

namespace screenproof {

// The same check on two pieces of evidence, as one. The first wins a tie.
inline Check worse_of(const Check& a, const Check& b) { return b.status > a.status ? b : a; }

inline bool any_invalid(std::span<const Check> checks) {
  return std::any_of(checks.begin(), checks.end(), [](const Check& check) { return check.status == Status::invalid; });
}

}  // namespace screenproof
