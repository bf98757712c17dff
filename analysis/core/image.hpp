#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/core/geometry.hpp"

namespace screenproof {

// Pixels row by row. Pixel (x, y) has its centre at the coordinates (x, y).
template <typename Pixel>
class Image {
 public:
  Image() = default;
  explicit Image(PixelSize size, Pixel fill = {})
      : size_(size), pixels_(static_cast<std::size_t>(size.width) * static_cast<std::size_t>(size.height), fill) {}

  PixelSize size() const { return size_; }
  int width() const { return size_.width; }
  int height() const { return size_.height; }
  bool empty() const { return pixels_.empty(); }

  Pixel* row(int y) { return pixels_.data() + static_cast<std::ptrdiff_t>(y) * size_.width; }
  const Pixel* row(int y) const { return pixels_.data() + static_cast<std::ptrdiff_t>(y) * size_.width; }
  Pixel& operator()(int x, int y) { return row(y)[x]; }
  const Pixel& operator()(int x, int y) const { return row(y)[x]; }
  std::span<Pixel> pixels() { return pixels_; }
  std::span<const Pixel> pixels() const { return pixels_; }

 private:
  PixelSize size_;
  std::vector<Pixel> pixels_;
};

struct Rgb8 {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;
};

using Plane = Image<float>;
using Mask = Image<std::uint8_t>;

// Bilinear, with the border repeated outside.
inline float sample(const Plane& plane, Point at) {
  const double x = at.x > 0 ? std::min(at.x, plane.width() - 1.0) : 0;
  const double y = at.y > 0 ? std::min(at.y, plane.height() - 1.0) : 0;
  const int left = static_cast<int>(x);
  const int top = static_cast<int>(y);
  const int right = std::min(left + 1, plane.width() - 1);
  const float* upper = plane.row(top);
  const float* lower = plane.row(std::min(top + 1, plane.height() - 1));
  const auto across = static_cast<float>(x - left);
  const float above = upper[left] + (upper[right] - upper[left]) * across;
  const float below = lower[left] + (lower[right] - lower[left]) * across;
  return above + (below - above) * static_cast<float>(y - top);
}

}  // namespace screenproof
