#include "analysis/standards/pattern/still.hpp"

namespace screenproof {

Frame layout_frame(const PatternLayout& layout, PixelSize size, CodeRgb colour) {
  Frame frame;
  for (const PixelRect& area : layout.lit_pixels(size)) frame.patches.push_back({area, colour});
  return frame;
}

Pattern pattern_of_frames(std::string_view name, PixelSize size, Signal signal, std::vector<Frame> frames) {
  Pattern pattern{.name = std::string(name), .size = size, .signal = signal, .frame_count = frames.size()};
  pattern.frame = [cycle = std::move(frames)](std::size_t index) { return cycle.at(index); };
  return pattern;
}

}  // namespace screenproof
