#pragma once

#include <opencv2/core/mat.hpp>

#include "analysis/core/image.hpp"

namespace screenproof {

// Shares the pixels. OpenCV has no read-only matrix, so pass that of a const image only as an input.
inline cv::Mat as_matrix(const Plane& plane) {
  return {plane.height(), plane.width(), CV_32F, const_cast<float*>(plane.row(0))};
}

inline cv::Mat as_matrix(const Mask& mask) {
  return {mask.height(), mask.width(), CV_8U, const_cast<std::uint8_t*>(mask.row(0))};
}

inline cv::Mat as_matrix(const Image<Rgb8>& image) {
  return {image.height(), image.width(), CV_8UC3, const_cast<Rgb8*>(image.row(0))};
}

}  // namespace screenproof
