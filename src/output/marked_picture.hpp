#pragma once

#include "analysis/core/figure.hpp"

namespace screenproof {

// The pixels with the marks and their labels drawn in.
Image<Rgb8> marked_picture(const Picture& picture);

}  // namespace screenproof
