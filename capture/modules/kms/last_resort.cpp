#include "capture/modules/kms/last_resort.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstring>

#include "analysis/core/error.hpp"

namespace screenproof {
namespace {

// Or a camera, or a meter's pipe, would stay open for as long as the child waits.
void close_all_but(int one, int other) {
  const auto [low, high] = std::minmax(one, other);
  close_range(STDOUT_FILENO, low - 1, 0);
  close_range(low + 1, high - 1, 0);
  close_range(high + 1, ~0U, 0);
}

[[noreturn]] void wait_and_restore(int lifeline, int descriptor, const std::function<void()>& restore) {
  // What ends the program must not end this too.
  sigset_t all;
  sigfillset(&all);
  sigprocmask(SIG_SETMASK, &all, nullptr);
  setpgid(0, 0);
  close_all_but(lifeline, descriptor);
  char byte = 0;
  while (read(lifeline, &byte, 1) < 0 && errno == EINTR) {
  }
  restore();
  _exit(0);
}

}  // namespace

LastResort::LastResort(int descriptor, std::function<void()> restore) : restore_(std::move(restore)) {
  std::array<int, 2> ends{-1, -1};
  if (pipe2(ends.data(), O_CLOEXEC) == 0) child_ = fork();
  if (child_ == 0) {
    close(ends[1]);
    wait_and_restore(ends[0], descriptor, restore_);
  }
  const int failure = errno;
  close(ends[0]);
  lifeline_ = ends[1];
  if (child_ > 0) return;
  close(lifeline_);
  throw DeviceError(fmt::format("cannot start the process that restores the console: {}", std::strerror(failure)));
}

LastResort::~LastResort() {
  restore_();
  kill(child_, SIGKILL);
  while (waitpid(child_, nullptr, 0) < 0 && errno == EINTR) {
  }
  close(lifeline_);
}

}  // namespace screenproof
