#pragma once

// What SDL 2 and Vulkan do not pass on from a Wayland desktop.

#include <SDL.h>

#include <optional>
#include <string>

#include "analysis/core/geometry.hpp"
#include "capture/modules/teardown.hpp"

struct wl_callback;
struct wl_display;
struct wl_event_queue;
struct wl_surface;

namespace screenproof {

struct WaylandOutput {
  std::string model;
  std::string connector;  // Empty before version 4 of wl_output, as under GNOME 43.
  int width_mm = 0;
  int height_mm = 0;
  PixelSize mode;  // In the monitor's own pixels, turned as the desktop turns it. SDL gives only the scaled size.
};

class WaylandWindow {
 public:
  explicit WaylandWindow(SDL_Window* window);

  // `index` is SDL's, which counts the monitors in the order that the desktop announces them.
  static std::optional<WaylandOutput> output(int index);

  // A desktop asks a hidden window for no more frames, and Mesa's FIFO present waits for that request for ever. So we
  // ask to be told too, and wait for it ourselves, for a limited time. Call these around each present.
  void before_present();
  void after_present() { is_waiting_ = true; }
  // Returns once the desktop has used the last frame. Throws a DeviceError if the window stays hidden.
  void wait_until_taken();

 private:
  wl_display* display_ = nullptr;
  wl_event_queue* queue_ = nullptr;  // Our own, so that we handle none of SDL's or Mesa's events.
  wl_surface* surface_ = nullptr;
  wl_callback* request_ = nullptr;  // Null once it is answered.
  bool is_waiting_ = false;
  Teardown teardown_;
};

}  // namespace screenproof
