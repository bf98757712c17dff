#pragma once

// The steps in OSRTT's takes. Each take names its codes, starts shortly before its edge, and should settle in its
// first 60%. The probe is linear, with one gain throughout.

#include <map>
#include <vector>

#include "analysis/waveform/gray_to_gray/gray_steps.hpp"

namespace screenproof {

struct TakeStep {
  int from_code = 0;
  int to_code = 0;
  Step step;
  double rate_hz = 0;
};

struct TakeSteps {
  std::vector<TakeStep> steps;
  std::map<int, std::vector<double>> levels;  // By code: where each take ends.
  std::size_t strays = 0;                     // Takes that have not settled at their code's level.
};

TakeSteps find_take_steps(const GrayRecording& recording);
// True where the takes of higher codes end at lower values.
bool takes_fall_with_code(const GrayRecording& recording);

}  // namespace screenproof
