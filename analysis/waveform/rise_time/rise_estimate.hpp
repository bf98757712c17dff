#pragma once

// DisplayHDR CTS r1.1 clause 8.4.2: a rough rise time from the frames of a video. It cannot decide compliance.

#include <span>
#include <vector>

#include "analysis/core/result.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

// For each rise in the light of successive frames, how many frames it takes from 10 to 90%.
std::vector<double> frames_to_rise(std::span<const double> light);

// The frames are images whose names count up. The check `rise-time-estimate` is `measured` or `invalid`.
Result estimate_rise_time(const Path& folder, double frame_rate_hz, bool true_black);

}  // namespace screenproof
