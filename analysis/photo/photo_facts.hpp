#pragma once

#include "analysis/core/value.hpp"
#include "analysis/io/photo/photo.hpp"
#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// A photo's size, format and camera settings as JSON members, null where the file does not say.
Value photo_facts(const Photo& photo);

// The same with `corners`: four [x, y] from the top left, clockwise, in the pixels of the upright file.
Value photo_facts(const LocatedPhoto& located);

}  // namespace screenproof
