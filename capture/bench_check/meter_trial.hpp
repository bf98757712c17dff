#pragma once

// Starts as a photometric run does, and then reads a white and a gray. A meter that faces a lamp or another screen
// reads light too, but only one that faces this screen follows the pattern.

#include <cstdint>

#include "capture/photometric/session.hpp"

namespace screenproof {

struct MeterTrial {
  double white_luminance = 0;
  double gray_luminance = 0;
  std::uintmax_t image_bytes = 0;  // Of one measurement; 0 for a spot meter.
};

// Keeps nothing. Throws what a run would throw.
MeterTrial try_meter(PhotometricBench bench);

Check judge_meter_trial(const MeterTrial& trial);

}  // namespace screenproof
