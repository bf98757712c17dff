#pragma once

#include <algorithm>

#include "analysis/core/image.hpp"
#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// A frame's pixels. `pixel_from_code` turns a CodeRgb into a pixel; it is called once for each patch.
template <typename Convert>
auto paint_frame(const Frame& frame, PixelSize size, Convert pixel_from_code) {
  Image image(size, pixel_from_code(frame.background));
  for (const Patch& patch : frame.patches) {
    const auto pixel = pixel_from_code(patch.colour);
    const int left = std::clamp(patch.area.x, 0, size.width);
    const int right = std::clamp(patch.area.x + patch.area.width, left, size.width);
    const int bottom = std::min(patch.area.y + patch.area.height, size.height);
    for (int y = std::max(patch.area.y, 0); y < bottom; ++y)
      std::fill(image.row(y) + left, image.row(y) + right, pixel);
  }
  return image;
}

}  // namespace screenproof
