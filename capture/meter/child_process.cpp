#include "capture/meter/child_process.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstdio>
#include <memory>
#include <optional>
#include <system_error>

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

// Killed, by its id, if it still runs when this object ends.
class Child {
 public:
  Child(std::vector<std::string> words, std::vector<std::string> variables, int output, int errors) {
    for (char** variable = environ; *variable != nullptr; ++variable) variables.emplace_back(*variable);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_adddup2(&actions, output, STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors, STDERR_FILENO);
    const int failure = posix_spawnp(&id_, words.at(0).c_str(), &actions, nullptr, pointers_to(words).data(),
                                     pointers_to(variables).data());
    posix_spawn_file_actions_destroy(&actions);
    if (failure != 0) {
      throw DeviceError(fmt::format("cannot start {}: {}. Install it, or give its path with --command", words[0],
                                    std::generic_category().message(failure)));
    }
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  ~Child() {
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

}  // namespace

ProgramOutput run_meter_program(const std::vector<std::string>& words, const std::vector<std::string>& variables,
                                Seconds timeout, Operator& person) {
  const CapturedStream output;
  const CapturedStream errors;
  Child child(words, variables, output.descriptor(), errors.descriptor());
  // The program runs in real time, whatever the run's clock.
  for (SteadyClock clock; clock.now() < timeout; clock.sleep_for(child_poll_interval)) {
    const std::optional<int> status = child.exit_status();
    // Ctrl-C reaches the program too, and its death must not be reported as a fault.
    person.stop_if_interrupted();
    if (status) return {*status, output.last_part(), errors.last_part()};
  }
  throw DeviceError(fmt::format("{} gave no answer in {:g} s. Check the meter, and run again to carry on", words[0],
                                timeout.count()));
}

}  // namespace screenproof
