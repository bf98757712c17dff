#include "capture/meter/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <memory>
#include <optional>
#include <system_error>
#include <utility>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::size_t kept_output_bytes = 1 << 16;
constexpr Seconds child_poll_interval{0.005};

// Unlike a pipe, a file never blocks the program, nor us when it leaves a background process behind.
class CapturedStream {
 public:
  CapturedStream() {
    if (!file_) throw DeviceError("cannot make a temporary file for the meter's output");
  }

  int descriptor() const { return fileno(file_.get()); }

  std::string last_part() const {
    const auto size = static_cast<std::size_t>(std::max<off_t>(lseek(descriptor(), 0, SEEK_END), 0));
    std::string text(std::min(size, kept_output_bytes), '\0');
    const ssize_t count = pread(descriptor(), text.data(), text.size(), static_cast<off_t>(size - text.size()));
    text.resize(std::max<ssize_t>(count, 0));
    return text;
  }

 private:
  struct Close {
    void operator()(std::FILE* file) const { std::fclose(file); }
  };
  std::unique_ptr<std::FILE, Close> file_{std::tmpfile()};
};

std::vector<char*> pointers_to(std::vector<std::string>& texts) {
  std::vector<char*> pointers;
  for (std::string& text : texts) pointers.push_back(text.data());
  pointers.push_back(nullptr);
  return pointers;
}

// How a child's standard streams are connected.
class ChildStreams {
 public:
  // No input, and its output into files.
  ChildStreams(const CapturedStream& output, const CapturedStream& errors) : ChildStreams() {
    posix_spawn_file_actions_addopen(&actions_, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions_, output.descriptor(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions_, errors.descriptor(), STDERR_FILENO);
  }

  // The first terminal that a new session opens becomes its own.
  ChildStreams(int input, int keyboard, const char* terminal) : ChildStreams() {
    // It holds our end open too. Otherwise our death would end its input, which spotread takes for a key.
    posix_spawn_file_actions_adddup2(&actions_, keyboard, keyboard);
    posix_spawn_file_actions_adddup2(&actions_, input, STDIN_FILENO);
    posix_spawn_file_actions_addopen(&actions_, STDOUT_FILENO, terminal, O_RDWR, 0);
    posix_spawn_file_actions_adddup2(&actions_, STDOUT_FILENO, STDERR_FILENO);
    sigset_t hang_up;
    sigemptyset(&hang_up);
    sigaddset(&hang_up, SIGHUP);
    posix_spawnattr_setsigdefault(&attributes_, &hang_up);  // Even under nohup.
    posix_spawnattr_setflags(&attributes_, POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGDEF);
  }
  ChildStreams(const ChildStreams&) = delete;
  ChildStreams& operator=(const ChildStreams&) = delete;

  ~ChildStreams() {
    posix_spawn_file_actions_destroy(&actions_);
    posix_spawnattr_destroy(&attributes_);
  }

  const posix_spawn_file_actions_t* actions() const { return &actions_; }
  const posix_spawnattr_t* attributes() const { return &attributes_; }

 private:
  ChildStreams() {
    posix_spawn_file_actions_init(&actions_);
    posix_spawnattr_init(&attributes_);
  }

  posix_spawn_file_actions_t actions_{};
  posix_spawnattr_t attributes_{};
};

[[noreturn]] void throw_no_answer(const std::string& program, Seconds timeout) {
  throw DeviceError(
      fmt::format("{} gave no answer in {:g} s. Check the meter, and run again to carry on", program, timeout.count()));
}

}  // namespace

// Killed, by its id, if it still runs when this object ends.
class MeterProcess {
 public:
  MeterProcess(std::vector<std::string> words, std::vector<std::string> variables, const ChildStreams& streams) {
    for (char** variable = environ; *variable != nullptr; ++variable) variables.emplace_back(*variable);
    const int failure = posix_spawnp(&id_, words.at(0).c_str(), streams.actions(), streams.attributes(),
                                     pointers_to(words).data(), pointers_to(variables).data());
    if (failure != 0) {
      throw DeviceError(fmt::format("cannot start {}: {}. Install it, or give its path with --command", words[0],
                                    std::generic_category().message(failure)));
    }
  }
  MeterProcess(const MeterProcess&) = delete;
  MeterProcess& operator=(const MeterProcess&) = delete;

  ~MeterProcess() {
    if (id_ == 0) return;
    kill(id_, SIGKILL);
    waitpid(id_, nullptr, 0);
  }

  // Nothing while it runs.
  std::optional<int> exit_status() {
    int status = 0;
    if (waitpid(id_, &status, WNOHANG) == 0) return std::nullopt;
    id_ = 0;
    if (WIFEXITED(status)) return WEXITSTATUS(status);
    return 128 + WTERMSIG(status);  // As a shell reports it.
  }

 private:
  pid_t id_ = 0;
};

// One end of a line to a child.
class MeterLineEnd {
 public:
  MeterLineEnd() = default;
  MeterLineEnd(const MeterLineEnd&) = delete;
  MeterLineEnd& operator=(const MeterLineEnd&) = delete;
  ~MeterLineEnd() { reset(-1); }

  int descriptor() const { return descriptor_; }
  void reset(int descriptor) {
    if (descriptor_ >= 0) close(descriptor_);
    descriptor_ = descriptor;
  }

 private:
  int descriptor_ = -1;
};

ProgramOutput run_meter_program(const std::vector<std::string>& words, Seconds timeout, Operator& person) {
  const CapturedStream output;
  const CapturedStream errors;
  MeterProcess child(words, {}, ChildStreams(output, errors));
  // The program runs in real time, whatever the run's clock.
  for (SteadyClock clock; clock.now() < timeout; clock.sleep_for(child_poll_interval)) {
    const std::optional<int> status = child.exit_status();
    // Ctrl-C reaches the program too, and its death must not be reported as a fault.
    person.stop_if_interrupted();
    if (status) return {*status, output.last_part(), errors.last_part()};
  }
  throw_no_answer(words[0], timeout);
}

struct InteractiveProgram::State {
  // Adds to `unheard` all that has been printed, waiting up to `patience` for the first of it.
  void gather(Milliseconds patience) {
    pollfd waiting{.fd = terminal.descriptor(), .events = POLLIN};
    std::array<char, 4096> block{};
    while (!ended && unheard.size() < 2 * kept_output_bytes &&
           poll(&waiting, 1, static_cast<int>(std::exchange(patience, {}).count())) > 0) {
      const ssize_t count = read(waiting.fd, block.data(), block.size());
      ended = count == 0 || (count < 0 && errno != EINTR);
      if (count > 0) unheard.append(block.data(), count);
    }
    std::erase(unheard, '\r');
    if (unheard.size() > kept_output_bytes) unheard.erase(0, unheard.size() - kept_output_bytes);
  }

  std::string name;
  MeterLineEnd terminal;
  // Not the terminal, whose input a program may discard just after it prompts. A socket raises no SIGPIPE.
  MeterLineEnd keyboard;
  std::optional<MeterProcess> child;
  std::string unheard;
  bool ended = false;
};

InteractiveProgram::InteractiveProgram(const std::vector<std::string>& words, const std::vector<std::string>& variables)
    : state_(std::make_unique<State>()) {
  state_->name = words.at(0);
  const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
  state_->terminal.reset(terminal);
  std::array<char, 128> terminal_name{};
  std::array<int, 2> ends{};
  if (terminal < 0 || grantpt(terminal) != 0 || unlockpt(terminal) != 0 ||
      ptsname_r(terminal, terminal_name.data(), terminal_name.size()) != 0 ||
      socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw DeviceError(
        fmt::format("cannot open a terminal for {}: {}", words[0], std::generic_category().message(errno)));
  }
  state_->keyboard.reset(ends[0]);
  MeterLineEnd its_input;
  its_input.reset(ends[1]);
  state_->child.emplace(words, variables, ChildStreams(its_input.descriptor(), ends[0], terminal_name.data()));
}

InteractiveProgram::~InteractiveProgram() {
  constexpr Seconds time_to_release_meter{2};
  state_->terminal.reset(-1);
  for (SteadyClock clock; clock.now() < time_to_release_meter; clock.sleep_for(child_poll_interval)) {
    if (state_->child->exit_status()) return;
  }
}

// If the program has ended, listen() tells.
void InteractiveProgram::press(char key) { send(state_->keyboard.descriptor(), &key, 1, MSG_NOSIGNAL); }

bool InteractiveProgram::has_spoken() {
  state_->gather({});
  return state_->ended || !trim(state_->unheard).empty();
}

std::string InteractiveProgram::listen(const std::function<bool(std::string_view)>& is_whole, Seconds timeout,
                                       Operator& person) {
  constexpr Milliseconds between_looks_at_operator{50};
  for (const SteadyClock clock; clock.now() < timeout; state_->gather(between_looks_at_operator)) {
    if (state_->ended || is_whole(state_->unheard)) return std::exchange(state_->unheard, {});
    person.stop_if_interrupted();
  }
  throw_no_answer(state_->name, timeout);
}

}  // namespace screenproof
