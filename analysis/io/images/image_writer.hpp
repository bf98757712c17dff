#pragma once

// Each returns a whole file's bytes, with the code values unchanged and no colour profile.

#include <cstdint>
#include <string>

#include "analysis/core/image.hpp"

namespace screenproof {

struct Rgb16 {
  std::uint16_t red = 0;
  std::uint16_t green = 0;
  std::uint16_t blue = 0;
};

std::string encode_png(const Image<Rgb8>& image);
std::string encode_png(const Image<Rgb16>& image);
std::string encode_tiff(const Image<Rgb8>& image);
std::string encode_tiff(const Image<Rgb16>& image);
// `quality` runs from 1 to 100.
std::string encode_jpeg(const Image<Rgb8>& image, int quality);

}  // namespace screenproof
