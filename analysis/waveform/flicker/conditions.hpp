#pragma once

// Whether flicker recordings were made as their tests demand: at the named frame rate, and at 40 cd/m2.

#include <optional>
#include <vector>

#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {

struct FlickerConditions {
  std::vector<Check> checks;  // `variable-refresh`, `frame-rate` and `luminance`, where a recording calls for them.
  std::vector<Premise> premises;
  std::vector<bool> contradicted;  // For each recording: it is not the test that it should be.
};

// None of `sound` has a problem.
FlickerConditions judge_flicker_conditions(const std::vector<FlickerMeasurement>& sound,
                                           const std::optional<FrameRateLimits>& range, bool all_sweeps);

}  // namespace screenproof
