#pragma once

// Tests the black level that a RAW file states.
//
// A masked border gives it directly: a margin is taken for one if it is noisy, the same along its length and in every
// colour, and no brighter than the picture's floor.
//
// Otherwise the floor, the darkest few percent of the picture, is an error in the black level plus some light. Two
// things tell them apart. Light reaches green about twice as strongly as red and blue, whatever its colour
// temperature, and an error is the same in all three. Light also brings photon noise, at a rate that the brighter
// parts show, and an error brings none. A purple room fools the first, and a textured screen or strong read noise the
// second. So the level is corrected only where they agree, or where the floor is below zero or has no colour at all.
// A picture with no lit part, such as a dark frame, is left alone.

#include "analysis/io/photo/sensor_patches.hpp"

namespace screenproof {

struct BlackFinding {
  BlackLevel black = BlackLevel::stated;
  double error_counts = 0;  // The true level less the stated one.
  double doubt_counts = 0;  // What may be left, after the correction if `black` says that there is one.
};

// `range_counts` runs from the stated black level to white. `white_balance` is the camera's, or all ones.
BlackFinding black_from_picture(const Image<SensorPatch>& picture, const std::array<float, 3>& white_balance,
                                double range_counts);

// BlackLevel::stated if the margin is not masked, or the picture belies it.
BlackFinding black_from_margin(const std::vector<SensorPatch>& margin, const Image<SensorPatch>& picture,
                               const std::array<float, 3>& white_balance, double range_counts);

}  // namespace screenproof
