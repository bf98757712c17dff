#pragma once

// An overshoot that fades slowly is still there when its plateau is read, which would hide that much of it.
// A level is one light, whichever transition arrives at it, so the other transitions show where it would have settled.

#include <vector>

#include "analysis/waveform/gray_to_gray/gray_steps.hpp"

namespace screenproof {

// How far the plateaus of the steps between two levels lie beyond their level, as a share of the step. It is 0 unless
// they are still on their way back to it, and their recording has that level from several other sides.
double unsettled_share(const std::vector<GrayStep>& steps, const std::vector<GrayRecording>& recordings,
                       std::size_t from, std::size_t to);

}  // namespace screenproof
