#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/premise.hpp"
#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// How our frames get to the monitor.
enum class DisplayRoute { other, x11, wayland, kms };

struct DisplayInfo {
  std::string name;
  PixelSize size;
  double mode_rate_hz = 0;  // The mode's refresh rate, to a whole number; 0 if unknown.
  bool offers_hdr10 = false;
  bool simulated = false;
  bool drawn_in_software = false;
  bool reports_shown_times = false;
  DisplayRoute route = DisplayRoute::other;
  std::string hdr_obstacle;  // Without HDR10: why, and what to change.

  // Empty or 0 where the system does not tell. `name` is for people: GNOME's is such as `Dell 27"`.
  std::string model;      // The product's name in its EDID.
  std::string connector;  // Such as "DP-1"; with KMS, such as "card0-DP-1".
  int width_mm = 0;
  int height_mm = 0;

  bool stamps_flips = false;        // Each frame's shown time is the kernel's own, however late it is read.
  std::string stop_key = "Escape";  // For captions.
};

// One frame that was handed to the display. Times are on the run's clock.
struct FrameRecord {
  std::size_t index = 0;  // In the pattern.
  Seconds duration{};     // What the pattern asks for.
  Seconds intended{};
  Seconds presented{};
  std::optional<Seconds> shown;  // When it reached the screen, where the driver tells.
  bool is_stamped = false;       // `shown` is the kernel's time stamp, and not when we heard of it.
};

enum class WindowKey {
  next,      // Enter, space or right arrow.
  previous,  // Backspace or left arrow.
};

// Whatever shows the patterns: our window, another program, or a simulated display. Failures are DeviceErrors.
class PatternDisplay {
 public:
  virtual ~PatternDisplay() = default;

  virtual DisplayInfo info() const = 0;
  // Returns once the first frame is up. The pattern, made for info().size, repeats until the next call. A PQ pattern
  // goes out as HDR10 with its metadata; a signal that the system cannot carry unchanged is refused.
  virtual void show(Pattern pattern) = 0;

  // Lays text over the bottom of the pattern, for an operator who cannot see the terminal. Empty text removes it.
  // Returns once the screen has changed.
  virtual void set_caption(const std::string& /*text*/) {}
  // The oldest key pressed in the window and not yet taken.
  virtual std::optional<WindowKey> take_key() { return std::nullopt; }
  // Escape, Q or Ctrl-C was pressed in the window, or it was closed. Throws if the window has failed.
  virtual bool close_requested() const { return false; }

  // The frames that were up in this span of the last two minutes, and perhaps the one after. None if we do not
  // draw them ourselves.
  virtual std::vector<FrameRecord> frames_between(Seconds /*from*/, Seconds /*to*/) const { return {}; }
  // Whether variable refresh is on, and if that is in doubt, how to turn it on. Ask after a moving pattern has run a
  // second.
  virtual Premise variable_refresh() const {
    return {"variable-refresh", Basis::stated, "Whatever shows the patterns is taken to use variable refresh"};
  }
};

}  // namespace screenproof
