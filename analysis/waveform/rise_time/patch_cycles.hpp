#pragma once

// Finds when the patch of the rise-time pattern is off and on, whatever its rhythm. A backlight may rise in stages
// with pauses between, so anything but black counts as part of the white.

#include <vector>

#include "analysis/waveform/steps/holds.hpp"

namespace screenproof {

// A stretch of black, and the white that follows it.
struct PatchCycle {
  Hold black;
  Hold white;
};

struct PatchCycles {
  std::vector<PatchCycle> cycles;
  // Every stretch from the first cycle to the last that the recording's ends do not cut, even one too brief to use.
  std::vector<Seconds> whole_holds;
};

// The first `most` cycles. A last white that the recording's end cut off before it settled makes none.
PatchCycles find_patch_cycles(const Trace& trace, std::size_t most);

}  // namespace screenproof
