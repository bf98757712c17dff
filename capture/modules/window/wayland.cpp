#include "capture/modules/window/wayland.hpp"

#include <SDL_syswm.h>
#include <fmt/core.h>
#include <poll.h>
#include <wayland-client.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

// Longer than a desktop's animations and a monitor's change of mode. A request to stop waits for it too.
constexpr std::chrono::seconds longest_hidden{5};

struct OutputSearch {
  int outputs_to_skip = 0;
  wl_output* bound = nullptr;
  WaylandOutput found;
  bool is_turned = false;
};

constexpr wl_output_listener output_listener{
    .geometry =
        [](void* data, wl_output*, int, int, int width_mm, int height_mm, int, const char*, const char* model,
           int transform) {
          auto& search = *static_cast<OutputSearch*>(data);
          search.found.model = model;
          search.found.width_mm = width_mm;
          search.found.height_mm = height_mm;
          search.is_turned = (transform & WL_OUTPUT_TRANSFORM_90) != 0;
        },
    .mode =
        [](void* data, wl_output*, std::uint32_t flags, int width, int height, int) {
          if ((flags & WL_OUTPUT_MODE_CURRENT) != 0) static_cast<OutputSearch*>(data)->found.mode = {width, height};
        },
    .done = [](void*, wl_output*) {},
    .scale = [](void*, wl_output*, int) {},
    .name = [](void* data, wl_output*, const char* name) { static_cast<OutputSearch*>(data)->found.connector = name; },
    .description = [](void*, wl_output*, const char*) {}};

constexpr wl_registry_listener registry_listener{
    .global =
        [](void* data, wl_registry* registry, std::uint32_t name, const char* interface, std::uint32_t version) {
          auto& search = *static_cast<OutputSearch*>(data);
          if (std::string_view(interface) != wl_output_interface.name || search.outputs_to_skip-- != 0) return;
          version = std::min<std::uint32_t>(version, WL_OUTPUT_NAME_SINCE_VERSION);
          search.bound = static_cast<wl_output*>(wl_registry_bind(registry, name, &wl_output_interface, version));
          wl_output_add_listener(search.bound, &output_listener, data);
        },
    .global_remove = [](void*, wl_registry*, std::uint32_t) {}};

constexpr wl_callback_listener frame_listener{.done = [](void* data, wl_callback*, std::uint32_t) {
  wl_callback_destroy(std::exchange(*static_cast<wl_callback**>(data), nullptr));
}};

// A stand-in for `object`, whose new objects send their events to `queue`.
template <typename Object>
Object* on_queue(Object* object, wl_event_queue* queue, Teardown& teardown) {
  void* wrapper = wl_proxy_create_wrapper(object);
  wl_proxy_set_queue(static_cast<wl_proxy*>(wrapper), queue);
  teardown.add([wrapper] { wl_proxy_wrapper_destroy(wrapper); });
  return static_cast<Object*>(wrapper);
}

void check_connection(int result) {
  if (result < 0) throw DeviceError("the connection to the desktop was lost. Run the same command again");
}

}  // namespace

WaylandWindow::WaylandWindow(SDL_Window* window) {
  SDL_SysWMinfo system{};
  SDL_VERSION(&system.version);
  if (SDL_GetWindowWMInfo(window, &system) != SDL_TRUE) {
    throw DeviceError(fmt::format("cannot reach the pattern window: {}", SDL_GetError()));
  }
  display_ = system.info.wl.display;
  queue_ = wl_display_create_queue(display_);
  teardown_.add([this] {
    if (request_ != nullptr) wl_callback_destroy(request_);
    wl_event_queue_destroy(queue_);
  });
  surface_ = on_queue(system.info.wl.surface, queue_, teardown_);
}

std::optional<WaylandOutput> WaylandWindow::output(int index) {
  // On a connection of its own: SDL is told of each wl_output that the window enters, whoever bound it.
  OutputSearch search{.outputs_to_skip = index};
  Teardown teardown;
  wl_display* connection = wl_display_connect(nullptr);
  if (connection == nullptr) return std::nullopt;
  teardown.add([connection] { wl_display_disconnect(connection); });
  wl_registry* registry = wl_display_get_registry(connection);
  teardown.add([registry] { wl_registry_destroy(registry); });
  wl_registry_add_listener(registry, &registry_listener, &search);
  check_connection(wl_display_roundtrip(connection));
  if (search.bound == nullptr) return std::nullopt;
  teardown.add([&search] { wl_output_destroy(search.bound); });
  check_connection(wl_display_roundtrip(connection));
  if (search.is_turned) std::swap(search.found.mode.width, search.found.mode.height);
  return search.found;
}

void WaylandWindow::before_present() {
  wait_until_taken();
  if (request_ != nullptr) return;  // The present that it was made for failed.
  request_ = wl_surface_frame(surface_);
  wl_callback_add_listener(request_, &frame_listener, &request_);
}

void WaylandWindow::wait_until_taken() {
  constexpr int poll_ms = 100;
  const auto deadline = std::chrono::steady_clock::now() + longest_hidden;
  while (is_waiting_ && request_ != nullptr) {
    if (wl_display_prepare_read_queue(display_, queue_) == 0) {
      wl_display_flush(display_);
      pollfd socket{.fd = wl_display_get_fd(display_), .events = POLLIN};
      if (poll(&socket, 1, poll_ms) > 0) {
        check_connection(wl_display_read_events(display_));
      } else {
        wl_display_cancel_read(display_);
      }
    }
    check_connection(wl_display_dispatch_queue_pending(display_, queue_));
    if (request_ != nullptr && std::chrono::steady_clock::now() > deadline) {
      throw DeviceError(
          "the pattern window is hidden, so the monitor does not show the pattern. Keep it in front and on its "
          "workspace, with the screen unlocked, and run the same command again");
    }
  }
  is_waiting_ = false;
}

}  // namespace screenproof
