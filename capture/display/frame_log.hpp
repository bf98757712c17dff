#pragma once

// How well the computer kept to a pattern's frame times.

#include <string>
#include <vector>

#include "capture/display/pattern_display.hpp"

namespace screenproof {

// The most by which any frame stayed up longer or shorter than the pattern asks. A steady delay changes no duration.
// It goes by the flips' own time stamps where there are any, and else by when the frames were handed over.
Milliseconds worst_duration_error(const std::vector<FrameRecord>& frames);

// As CSV, with times counted from `origin`:
//   frame,duration_ms,intended_ms,presented_ms,shown_ms
//   17,20.8333,-3.1250,-3.1012,
std::string frame_log_csv(const std::vector<FrameRecord>& frames, Seconds origin);

}  // namespace screenproof
