#include "src/devices/terminal_operator.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>

#include <atomic>
#include <utility>

#include "analysis/core/strings.hpp"
#include "src/output/terminal.hpp"

namespace screenproof {
namespace {

constexpr int poll_ms = 50;
constexpr std::size_t longest_line = 4096;
constexpr const char* erase_line = "\r\033[K";

std::atomic<bool> interrupted = false;

void note_interrupt(int /*signal*/) { interrupted = true; }

}  // namespace

TerminalOperator::TerminalOperator(bool attended) : attended_(attended) {
  interrupted = false;
  struct sigaction action {};
  action.sa_handler = note_interrupt;
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  sigaction(SIGINT, &action, &old_interrupt_);
  sigaction(SIGTERM, &action, &old_termination_);
}

TerminalOperator::~TerminalOperator() {
  clear_wait();
  sigaction(SIGINT, &old_interrupt_, nullptr);
  sigaction(SIGTERM, &old_termination_, nullptr);
}

void TerminalOperator::clear_wait() {
  if (!wait_shown_.empty() && stderr_is_terminal()) std::fputs(erase_line, stderr);
  wait_shown_.clear();
}

void TerminalOperator::tell(std::string_view line) {
  clear_wait();
  print_diagnostic(line);
}

void TerminalOperator::show_wait(std::string_view what, Seconds left) {
  std::string line = fmt::format("  {}...", what);
  if (left > Seconds(0)) line = fmt::format("  {}: {}", what, time_left_text(left));
  // A log gets each timed wait once, not each second of it.
  if (!stderr_is_terminal() && left <= Seconds(0)) return;
  std::string_view shown = what;
  if (stderr_is_terminal()) shown = line;
  if (shown == wait_shown_) return;
  wait_shown_ = shown;
  if (stderr_is_terminal()) {
    std::fputs((erase_line + line).c_str(), stderr);
  } else {
    print_diagnostic(line);
  }
}

std::optional<std::string> TerminalOperator::poll_line() {
  // A byte at a time, so that the answers to later questions stay in the input.
  pollfd input{.fd = STDIN_FILENO, .events = POLLIN};
  if (input_ended_) input.fd = -1;  // Then poll() only waits.
  while (poll(&input, 1, poll_ms) > 0) {
    char byte = 0;
    input_ended_ = read(STDIN_FILENO, &byte, 1) <= 0;
    if (input_ended_ && typed_.empty()) break;
    if (input_ended_ || byte == '\n' || typed_.size() == longest_line) return std::exchange(typed_, {});
    typed_ += byte;
  }
  return std::nullopt;
}

void TerminalOperator::confirm(std::string_view instruction) {
  stop_if_interrupted();
  if (!attended_) return tell(instruction);
  tell(fmt::format("{} Press Enter to go on, or Ctrl-C to stop.", instruction));
  if (window_ != nullptr) {
    while (window_->take_key()) {
    }
    window_->set_caption(
        fmt::format("{}\nPress Enter to go on, or {} to stop.", instruction, window_->info().stop_key));
  }
  while (!poll_line() && (window_ == nullptr || window_->take_key() != WindowKey::next)) {
    stop_if_interrupted();
    if (input_ended_ && window_ == nullptr)
      throw UsageError("nobody is there to press Enter. Add --yes to ask nothing");
  }
  if (window_ != nullptr) window_->set_caption("");
}

std::string TerminalOperator::ask(std::string_view question) {
  tell(question);
  while (true) {
    stop_if_interrupted();
    if (const std::optional<std::string> line = poll_line()) return std::string(trim(*line));
    if (input_ended_) throw UsageError("the input ended before the question was answered");
  }
}

void TerminalOperator::stop_if_interrupted() {
  if (interrupted || (window_ != nullptr && window_->close_requested())) throw Interrupted();
}

}  // namespace screenproof
