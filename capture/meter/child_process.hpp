#pragma once

#include <string>
#include <vector>

#include "capture/operator.hpp"

namespace screenproof {

struct ProgramOutput {
  int exit_status = 0;
  std::string output;
  std::string errors;
};

// Starts words[0] with the other words as its arguments, with no shell and no input, and waits for it. `variables`
// (NAME=VALUE) are added to the environment. Throws a DeviceError if it cannot start or outlasts `timeout`.
ProgramOutput run_meter_program(const std::vector<std::string>& words, const std::vector<std::string>& variables,
                                Seconds timeout, Operator& person);

}  // namespace screenproof
