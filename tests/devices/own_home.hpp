#pragma once

#include <gtest/gtest.h>

#include <cstdlib>

#include "tests/support/paths.hpp"

namespace screenproof {

// libgphoto2 and Mesa keep files under HOME. This test, and what it starts, get their own, and no desktop of the
// user's.
class OwnHomeTest : public testing::Test {
 protected:
  OwnHomeTest() {
    setenv("HOME", home_.path().c_str(), 1);
    setenv("XDG_RUNTIME_DIR", home_.path().c_str(), 1);
    for (const char* name : {"XDG_CONFIG_HOME", "XDG_CACHE_HOME", "DISPLAY", "WAYLAND_DISPLAY"}) unsetenv(name);
    setenv("SDL_VIDEODRIVER", "x11", 1);
    const std::string no_bus = "unix:path=" + text_of(home_ / "no-bus");
    setenv("DBUS_SESSION_BUS_ADDRESS", no_bus.c_str(), 1);
    setenv("DBUS_SYSTEM_BUS_ADDRESS", no_bus.c_str(), 1);
  }

  ScratchFolder folder;

 private:
  ScratchFolder home_;
};

}  // namespace screenproof
