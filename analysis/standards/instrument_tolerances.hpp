#pragma once

// What the standards ask of a light meter's accuracy.

#include <string_view>

namespace screenproof {

struct InstrumentTolerance {
  std::string_view clause;
  double dark_up_to_luminance = 0;  // cd/m2.
  double dark_error = 0;            // Relative.
  double bright_error = 0;
  double xy_error = 0;

  constexpr double luminance_error_at(double luminance) const {
    if (luminance <= dark_up_to_luminance) return dark_error;
    return bright_error;
  }
};

// DisplayHDR's is part of its revision.
constexpr InstrumentTolerance iec_instrument{"IEC 61747-30-4 clause 4", 10, 0.10, 0.04, 0.004};

}  // namespace screenproof
