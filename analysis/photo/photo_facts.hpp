#pragma once

#include "analysis/core/value.hpp"
#include "analysis/io/photo.hpp"

namespace screenproof {

// A photo's size, format and camera settings as JSON members, null where the file does not say.
Value photo_facts(const Photo& photo);

}  // namespace screenproof
