#pragma once

#include "analysis/io/photo/photo.hpp"

namespace screenproof {

// Code values as an editor's Desaturate gives them (Adaptive-Sync Display CTS r1.1 clause 9.5 step 3): halfway
// between the highest and the lowest of the encoded red, green and blue. A RAW file is white-balanced and encoded
// with gamma 2.2, its white level at 255; it can go past that.
Plane desaturate(const Photo& photo);

// Replaces each hot pixel by the mean of its four neighbours, and no longer counts it as clipped. A long exposure has
// many, and no lens draws a single pixel so much brighter than all around it.
void remove_hot_pixels(Plane& codes, Mask& clipped);

// Linear light, 1 at code value 255.
double light_of_code(double code);

}  // namespace screenproof
