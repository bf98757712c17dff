#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

#include "analysis/core/image.hpp"
#include "tests/support/process.hpp"

namespace screenproof {

// An Xvfb of our own, on a free display number, whose pixels can be read. It sets DISPLAY.
class VirtualScreen {
 public:
  explicit VirtualScreen(PixelSize size);
  VirtualScreen(const VirtualScreen&) = delete;
  VirtualScreen& operator=(const VirtualScreen&) = delete;
  ~VirtualScreen();

  // Each pixel is 0xRRGGBB. A picture that is being presented can be caught half drawn.
  Image<std::uint32_t> pixels() const;
  // Waits until the screen shows exactly this; false if it has not after half a minute.
  bool comes_to_show(const Image<std::uint32_t>& wanted) const;

 private:
  PixelSize size_;
  ScratchFolder folder_;
  std::unique_ptr<Process> server_;
  std::span<unsigned char> file_;
};

// Polls until `condition` holds; false if it has not after half a minute.
bool eventually(const std::function<bool()>& condition);

}  // namespace screenproof
