#pragma once

#include <csignal>
#include <optional>

#include "capture/display/pattern_display.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// Talks on standard error and listens on standard input. While one lives, Ctrl-C asks the run to stop, and a second
// Ctrl-C ends the program at once.
class TerminalOperator final : public Operator {
 public:
  explicit TerminalOperator(bool attended);
  TerminalOperator(const TerminalOperator&) = delete;
  TerminalOperator& operator=(const TerminalOperator&) = delete;
  ~TerminalOperator() override;

  // A full-screen window hides the terminal and takes its keys, so it shows instructions and answers them too.
  // Null once the window has closed.
  void share_with(PatternDisplay* window) { window_ = window; }

  bool attended() const override { return attended_; }
  void tell(std::string_view line) override;
  void show_wait(std::string_view what, Seconds left) override;
  void confirm(std::string_view instruction) override;
  std::string ask(std::string_view question) override;
  void stop_if_interrupted() override;

 private:
  void clear_wait();
  // Waits a moment for a whole line.
  std::optional<std::string> poll_line();

  bool attended_;
  PatternDisplay* window_ = nullptr;
  std::string wait_shown_;
  std::string typed_;
  bool input_ended_ = false;
  struct sigaction old_interrupt_ {};
  struct sigaction old_termination_ {};
};

}  // namespace screenproof
