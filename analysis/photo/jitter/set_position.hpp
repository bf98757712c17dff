#pragma once

// Which photos were taken from one tripod position, and what that tells about where their screen is.

#include <span>

#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// By one camera, in one format, with the screen found in the same place.
bool share_a_position(const LocatedPhoto& a, const LocatedPhoto& b);

// Gives a photo the screen that others show, where its own search found none or only the lit part of it, and its own
// edges bear the others' out.
void share_screens(std::span<LocatedPhoto* const> located_photos);

}  // namespace screenproof
