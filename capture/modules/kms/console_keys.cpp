#include "capture/modules/kms/console_keys.hpp"

#include <linux/kd.h>
#include <sys/ioctl.h>
#include <unistd.h>

namespace screenproof {

ConsoleKeys::ConsoleKeys() {
  termios settings{};
  // A job in the background would be stopped for touching its terminal.
  if (tcgetpgrp(STDIN_FILENO) == getpgrp() && tcgetattr(STDIN_FILENO, &settings) == 0) before_ = settings;
}

void ConsoleKeys::take_over(bool reads_keys) {
  if (!before_) return;
  termios settings = *before_;
  settings.c_cc[VSUSP] = _POSIX_VDISABLE;
  if (reads_keys) {
    settings.c_lflag &= ~static_cast<tcflag_t>(ICANON | ECHO);
    settings.c_cc[VMIN] = 0;
    settings.c_cc[VTIME] = 0;
  }
  reads_keys_ = tcsetattr(STDIN_FILENO, TCSANOW, &settings) == 0 && reads_keys;
}

void ConsoleKeys::restore() const {
  if (!before_) return;
  tcsetattr(STDIN_FILENO, TCSANOW, &*before_);
  int mode = 0;
  if (ioctl(STDIN_FILENO, KDGETMODE, &mode) != 0 || mode != KD_TEXT) return;
  ioctl(STDIN_FILENO, KDSETMODE, KD_GRAPHICS);
  ioctl(STDIN_FILENO, KDSETMODE, KD_TEXT);
}

std::optional<WindowEvent> ConsoleKeys::next_event() const {
  const auto next_byte = [] {
    char byte = 0;
    if (read(STDIN_FILENO, &byte, 1) != 1) return '\0';
    return byte;
  };
  if (!reads_keys_) return std::nullopt;
  for (char key = next_byte(); key != 0; key = next_byte()) {
    if (key == '\n' || key == '\r' || key == ' ') return WindowEvent::next;
    if (key == '\b' || key == '\x7F') return WindowEvent::previous;
    if (key == 'q') return WindowEvent::close;
    if (key != '\033') continue;
    // Escape comes alone. An arrow is Escape, a bracket and a letter, all at once.
    if (next_byte() == 0) return WindowEvent::close;
    const char letter = next_byte();
    if (letter == 'C') return WindowEvent::next;
    if (letter == 'D') return WindowEvent::previous;
  }
  return std::nullopt;
}

}  // namespace screenproof
