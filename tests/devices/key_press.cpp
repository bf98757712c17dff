// Apart from the other tests, because Xlib's macros and names collide with ours and GoogleTest's.

#include "tests/devices/key_press.hpp"

#include <X11/Xlib.h>

#include <stdexcept>

namespace screenproof {

void press_key(const char* name) {
  Display* display = XOpenDisplay(nullptr);
  if (display == nullptr) throw std::runtime_error("no virtual screen is running");
  Window root = DefaultRootWindow(display);
  Window parent = 0;
  Window* windows = nullptr;
  unsigned count = 0;
  XQueryTree(display, root, &root, &parent, &windows, &count);
  for (unsigned i = 0; i < count; ++i) {
    XEvent event{.xkey = {.type = KeyPress,
                          .window = windows[i],
                          .root = root,
                          .keycode = XKeysymToKeycode(display, XStringToKeysym(name))}};
    XSendEvent(display, windows[i], False, KeyPressMask, &event);
  }
  XFree(windows);
  XCloseDisplay(display);
}

}  // namespace screenproof
