#pragma once

// Which way up the probe was. Light grows as a power of the code, so the levels crowd toward black: upside down, they
// fit no gamma. Too few levels for that show it only if they put black near zero.

#include <vector>

#include "analysis/core/premise.hpp"
#include "analysis/waveform/gray_to_gray/gray_steps.hpp"

namespace screenproof {

struct UprightGraySteps {
  GraySteps found;
  std::optional<Premise> polarity;  // Nothing where no levels were found.
};

// Turns the recordings over where that is needed. There is at least one.
UprightGraySteps find_upright_gray_steps(std::vector<GrayRecording>& recordings, bool calibrated);

}  // namespace screenproof
