#pragma once

#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "capture/operator.hpp"

namespace screenproof {

struct ProgramOutput {
  int exit_status = 0;
  std::string output;
  std::string errors;
};

// Starts words[0] with the other words as its arguments, with no shell and no input, and waits for it. Throws a
// DeviceError if it cannot start or outlasts `timeout`.
ProgramOutput run_meter_program(const std::vector<std::string>& words, Seconds timeout, Operator& person);

// A program that prompts and waits for keys. It prints to a terminal of its own: on a pipe it would hold back the
// prompts that it does not flush. That terminal also keeps Ctrl-C from it, and hangs up on it however we end.
class InteractiveProgram {
 public:
  // Started as above. `variables` (NAME=VALUE) are added to the environment.
  InteractiveProgram(const std::vector<std::string>& words, const std::vector<std::string>& variables);
  InteractiveProgram(const InteractiveProgram&) = delete;
  InteractiveProgram& operator=(const InteractiveProgram&) = delete;
  ~InteractiveProgram();

  void press(char key);
  // Whether it has printed something, or ended, since listen() returned.
  bool has_spoken();
  // What it prints from now until `is_whole` holds or it ends. Throws a DeviceError after `timeout`.
  std::string listen(const std::function<bool(std::string_view)>& is_whole, Seconds timeout, Operator& person);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace screenproof
