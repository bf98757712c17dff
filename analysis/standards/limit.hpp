#pragma once

#include <cmath>

namespace screenproof {

// A standard's limit, with whether a value exactly on it passes.
struct Limit {
  enum class Rule { above, at_least, below, at_most };
  Rule rule = Rule::at_least;
  double value = 0;

  bool is_minimum() const { return rule == Rule::above || rule == Rule::at_least; }

  // A mean of readings that equal the limit must count as equal to it, whatever the rounding of the sum.
  bool is_reached_exactly_by(double measured) const {
    constexpr double rounding = 2e-7;
    return std::abs(measured - value) <= rounding * value;
  }

  bool is_met_by(double measured) const {
    if (is_reached_exactly_by(measured)) return rule == Rule::at_least || rule == Rule::at_most;
    if (is_minimum()) return measured > value;
    return measured < value;
  }
};

}  // namespace screenproof
