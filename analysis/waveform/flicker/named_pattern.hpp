#pragma once

// Whether the frames in a recording's light are those of the pattern that its name gives (clauses 3.11.1 and 6.3).
//
// A static test runs at the lowest multiple of its video rate that the display's range allows. Without the range, any
// multiple will do. The recorder's clock is trusted to a few hundred parts in a million. Only a ripple that no
// backlight or mains explains as well counts against the name.

#include <optional>
#include <string>

#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {

struct PatternFinding {
  Basis basis = Basis::stated;  // Stated where frames do not show.
  std::string message;          // If contradicted: the cause, and how to retake the recording.
};

// With `is_sweep`, the frame period must vary whatever the name says.
PatternFinding find_named_pattern(const FlickerMeasurement& measured, const std::optional<FrameRateLimits>& range,
                                  bool is_sweep);

}  // namespace screenproof
