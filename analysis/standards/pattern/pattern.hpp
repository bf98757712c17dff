#pragma once

// The one form in which a test pattern is defined: rectangles, levels and frame times. The window, the file
// export and the simulated bench all draw from it.

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/colour.hpp"
#include "analysis/core/geometry.hpp"
#include "analysis/core/units.hpp"

namespace screenproof {

// Code values at the pattern's bit depth and range.
struct CodeRgb {
  std::uint16_t red = 0;
  std::uint16_t green = 0;
  std::uint16_t blue = 0;
  bool operator==(const CodeRgb&) const = default;
};

constexpr CodeRgb gray_code(int code) {
  const auto level = static_cast<std::uint16_t>(code);
  return {level, level, level};
}

struct Patch {
  PixelRect area;
  CodeRgb colour;
};

struct Frame {
  CodeRgb background;
  std::vector<Patch> patches;  // Later ones cover earlier ones.
  Seconds duration{1};
};

struct Signal {
  enum class Transfer { sdr, pq, hlg };
  enum class Range { full, narrow };
  Transfer transfer = Transfer::sdr;
  Range range = Range::full;
  int bits = 8;
};

// Luminances are in cd/m2.
struct Hdr10Metadata {
  Primaries mastering_primaries;
  double mastering_max_luminance = 0;
  double mastering_min_luminance = 0;
  double max_content_light_level = 0;
  double max_frame_average_light_level = 0;
};

struct Pattern {
  std::string name;
  PixelSize size;
  Signal signal;
  std::optional<Hdr10Metadata> metadata;
  std::size_t frame_count = 1;              // One cycle, which then repeats; 1 for a still.
  std::function<Frame(std::size_t)> frame;  // Pure, for indices below frame_count.
};

}  // namespace screenproof
