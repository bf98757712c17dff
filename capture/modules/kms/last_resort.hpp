#pragma once

#include <sys/types.h>

#include <functional>

namespace screenproof {

// Runs `restore` when this object goes, or else when the program ends in any other way, a crash or SIGKILL included.
// For that a child process waits, which shares the open file `descriptor` and standard input.
class LastResort {
 public:
  // `restore` sees the program's memory as it is now, and must not throw.
  LastResort(int descriptor, std::function<void()> restore);
  LastResort(const LastResort&) = delete;
  LastResort& operator=(const LastResort&) = delete;
  ~LastResort();

 private:
  std::function<void()> restore_;
  pid_t child_ = -1;
  int lifeline_ = -1;  // The child wakes when this is closed.
};

}  // namespace screenproof
