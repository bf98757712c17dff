#pragma once

// With no desktop, keys come from the terminal: the text console behind the pattern, or a remote one.

#include <termios.h>

#include <optional>

#include "capture/display/pattern_window.hpp"

namespace screenproof {

class ConsoleKeys {
 public:
  // Notes how the terminal is set, if standard input is one.
  ConsoleKeys();

  // Turns Ctrl-Z off, which would leave the pattern over a shell that nobody can see. With `reads_keys`, each key is
  // also passed on at once to next_event(); without, whole lines are left for whoever asks the operator.
  void take_over(bool reads_keys);
  // Also has a text console draw itself again, since a change of mode can wipe its picture.
  void restore() const;
  std::optional<WindowEvent> next_event() const;

 private:
  std::optional<termios> before_;
  bool reads_keys_ = false;
};

}  // namespace screenproof
