#pragma once

#include <string>
#include <string_view>

#include "analysis/core/error.hpp"
#include "capture/clock.hpp"

namespace screenproof {

// Thrown, at a point where nothing is lost, after the operator has pressed Ctrl-C or closed the pattern window.
class Interrupted : public Error {
 public:
  Interrupted() : Error("stopped. What was finished is saved: run the same command again to carry on") {}
};

// The person at the bench.
class Operator {
 public:
  virtual ~Operator() = default;

  // False with --yes.
  virtual bool attended() const = 0;
  virtual void tell(std::string_view line) = 0;
  // Says what the program is waiting for, and the longest that it may yet take (zero if that is not known).
  // Call it often: it replaces itself.
  virtual void show_wait(std::string_view what, Seconds left) = 0;
  // Gives an instruction and, if attended, waits for Enter.
  virtual void confirm(std::string_view instruction) = 0;
  // Reads a line, even with --yes. Throws a UsageError if the input has ended.
  virtual std::string ask(std::string_view question) = 0;
  // Throws Interrupted if the operator has asked to stop. confirm() and ask() do so too.
  virtual void stop_if_interrupted() = 0;
};

// Waits, showing the time left. It can be interrupted.
void count_down(Operator& person, Clock& clock, Seconds duration, std::string_view what);

// "8 s", "4:05" or "1:02:30".
std::string time_left_text(Seconds left);

}  // namespace screenproof
