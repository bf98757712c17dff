#pragma once

#include <string>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/core/value.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

struct ProcessOptions {
  Path folder;                           // The working folder; ours if empty.
  std::vector<std::string> environment;  // NAME=VALUE, added to ours.
  std::string input;                     // Standard input.
};

struct ProcessOutcome {
  int exit_status = 0;  // 128 plus the signal's number, if one ended it.
  std::string output;
  std::string errors;
  Seconds wall_time{};
  double peak_memory_mb = 0;

  Value json() const;
};

// A child process, started without a shell. It is killed, by its id, if it outlives this object.
class Process {
 public:
  explicit Process(const std::vector<std::string>& words, const ProcessOptions& options = {});
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;
  ~Process();

  void signal(int number) const;
  std::string output_so_far() const;
  ProcessOutcome wait();

 private:
  ScratchFolder streams_;
  std::chrono::steady_clock::time_point started_;
  int id_ = 0;
};

ProcessOutcome run_process(const std::vector<std::string>& words, const ProcessOptions& options = {});
ProcessOutcome run_screenproof(std::vector<std::string> words, const ProcessOptions& options = {});

// The check with this id in a result's JSON; null if there is none.
Value check_in(const Value& result, std::string_view id);

}  // namespace screenproof
