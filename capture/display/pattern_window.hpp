#pragma once

// The full-screen window or the KMS output, with no sense of time: frame_pacer.hpp decides when its frames go out.

#include <optional>

#include "capture/display/pattern_display.hpp"

namespace screenproof {

// The ways in which code values can reach the screen unchanged.
enum class SurfaceKind { sdr_8_bit, sdr_10_bit, pq_10_bit, hlg_10_bit };

enum class WindowEvent { next, previous, close };

// Used only from the thread that opened it. Failures are DeviceErrors.
class PatternWindow {
 public:
  virtual ~PatternWindow() = default;

  virtual DisplayInfo info() const = 0;
  virtual bool offers(SurfaceKind kind) const = 0;
  virtual void use_surface(SurfaceKind kind, const std::optional<Hdr10Metadata>& metadata) = 0;
  // Follows use_surface(), and replaces anything drawn. Where the signal is ours to set and has to change, it shows
  // black, and returns how long the monitor may take to follow. On a desktop, the desktop decides.
  virtual Seconds set_signal(bool /*variable_refresh*/) { return Seconds(0); }

  // Draws out of sight, replacing anything drawn and not yet presented, and returns when the drawing is finished.
  virtual void draw(const Frame& frame) = 0;
  virtual void present() = 0;
  // Waits for the last frame presented to reach the screen, and returns when it did, by std::chrono::steady_clock.
  // Nothing after the time-out, or at once without info().reports_shown_times.
  virtual std::optional<Seconds> wait_until_shown(Seconds timeout) = 0;

  virtual std::optional<WindowEvent> next_event() = 0;
};

}  // namespace screenproof
