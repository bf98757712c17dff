#pragma once

#include <cstdint>
#include <optional>

#include "analysis/standards/pattern/pattern.hpp"
#include "capture/modules/kms/card.hpp"
#include "capture/modules/teardown.hpp"

namespace screenproof {

// A picture in the card's memory, which the processor draws. That memory is too slow for a whole large frame at a high
// rate, so only what differs from the frame that it holds is drawn.
class Framebuffer {
 public:
  // `format` is DRM_FORMAT_XRGB8888, XRGB2101010 or XBGR2101010.
  Framebuffer(const Card& card, PixelSize size, std::uint32_t format);

  std::uint32_t id() const { return id_; }
  std::uint32_t format() const { return format_; }
  void draw(const Frame& frame);

 private:
  void draw_within(const PixelRect& area, const Frame& frame);
  void fill(const PixelRect& area, CodeRgb colour);

  PixelSize size_;
  std::uint32_t format_;
  std::uint32_t id_ = 0;
  std::uint32_t row_bytes_ = 0;
  std::uint32_t* pixels_ = nullptr;
  std::optional<Frame> held_;
  Teardown teardown_;
};

}  // namespace screenproof
