#pragma once

// The ways in which a field trial's display keeps time, drawn by chance.

#include "capture/simulated/dice.hpp"
#include "tests/support/photo_sweep.hpp"

namespace screenproof {

struct LostFrames {
  std::array<DisplayTiming, 2> timings;  // Of two photos.
  std::string words;
};

// Each nth frame, for any n that loses at least two in a cycle, and at any phase. Either the box before stays up, or
// the panel is that much slower than the video.
LostFrames draw_lost_frames(double rate_hz, BoxGrid grid, Dice& dice);

// Sets the trial's `timings`, `fault` and tearing, for its rate.
void draw_timing(JitterTrial& trial, bool is_faulty, Dice& dice);

}  // namespace screenproof
