#pragma once

#include <functional>
#include <string>

#include "capture/operator.hpp"

namespace screenproof {

// Notes what it is told, and does what the test says when it is asked to confirm.
class ScriptedOperator final : public Operator {
 public:
  bool attended() const override { return static_cast<bool>(on_confirm); }
  void tell(std::string_view line) override { heard += std::string(line) + "\n"; }
  void show_wait(std::string_view what, Seconds /*left*/) override {
    if (!heard.ends_with(std::string(what) + "\n")) tell(what);
  }
  void confirm(std::string_view instruction) override {
    tell(instruction);
    if (on_confirm) on_confirm();
  }
  std::string ask(std::string_view question) override {
    tell(question);
    return on_ask ? on_ask() : std::string();
  }
  void stop_if_interrupted() override {
    if (wants_to_stop && wants_to_stop()) throw Interrupted();
  }

  std::string heard;
  std::function<void()> on_confirm;  // Without it, the run is unattended.
  std::function<bool()> wants_to_stop;
  std::function<std::string()> on_ask;
};

// The message of the Error that `action` throws; empty if it throws none.
inline std::string failure_of(const std::function<void()>& action) {
  try {
    action();
  } catch (const Error& failure) {
    return failure.what();
  }
  return {};
}

}  // namespace screenproof
