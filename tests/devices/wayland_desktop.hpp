#pragma once

#include <cstdint>
#include <memory>
#include <string>

#include "analysis/core/image.hpp"
#include "tests/support/process.hpp"

namespace screenproof {

// A headless sway of our own with two monitors, HEADLESS-1 and HEADLESS-2. It points this process, and what it starts,
// at itself.
class WaylandDesktop {
 public:
  // `outputs` are lines of sway's configuration.
  explicit WaylandDesktop(const std::string& outputs);
  WaylandDesktop(const WaylandDesktop&) = delete;
  WaylandDesktop& operator=(const WaylandDesktop&) = delete;
  ~WaylandDesktop();

  void command(const std::string& words) const;
  // In the monitor's own pixels, each 0xRRGGBB.
  bool comes_to_show(const std::string& output, const Image<std::uint32_t>& wanted) const;

 private:
  Path socket_named(std::string_view start) const;

  ScratchFolder folder_;
  std::unique_ptr<Process> server_;
};

}  // namespace screenproof
