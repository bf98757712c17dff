#pragma once

namespace screenproof {

// Sends a key, by its X11 name such as "Return", to every window on the VirtualScreen that is running.
void press_key(const char* name);

}  // namespace screenproof
