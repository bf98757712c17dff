#pragma once

// Uncompressed video in the YUV4MPEG2 format:
//
//   YUV4MPEG2 W3840 H2160 F24:1 Ip A1:1 C420p10 XCOLORRANGE=LIMITED
//   FRAME
//   (the Y', Cb and Cr planes; above 8 bits, each sample is two bytes with the low one first)

#include <cstdint>
#include <functional>
#include <string>

#include "analysis/io/export/video_plan.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

struct Y4mFormat {
  int bits = 10;            // 10 for full range; a narrow-range signal keeps its own depth, and so its code values.
  bool subsampled = false;  // 4:2:0, used only where it loses nothing. Otherwise 4:4:4.
  bool bt2020 = false;      // The matrix: BT.2020's non-constant luminance for HDR, else BT.709's.

  std::uintmax_t frame_bytes(PixelSize size) const;
};

Y4mFormat y4m_format(const Pattern& pattern, const VideoPlan& plan);

// `before_frame`, if any, may throw to end the writing.
void write_y4m(OutputFile& file, const Pattern& pattern, const VideoPlan& plan, const Y4mFormat& format,
               const std::function<void()>& before_frame);

}  // namespace screenproof
