#include "capture/display/pattern_show.hpp"

#include <gmock/gmock.h>

#include <deque>

namespace screenproof {
namespace {

struct KeyedDisplay : PatternDisplay {
  std::deque<WindowKey> keys;
  std::vector<std::string> shown;

  DisplayInfo info() const override { return {}; }
  void show(Pattern pattern) override { shown.push_back(pattern.name); }
  std::optional<WindowKey> take_key() override {
    if (keys.empty()) return std::nullopt;
    const WindowKey key = keys.front();
    keys.pop_front();
    return key;
  }
};

struct SilentOperator : Operator {
  bool interrupted = false;

  bool attended() const override { return false; }
  void tell(std::string_view) override {}
  void show_wait(std::string_view, Seconds) override {}
  void confirm(std::string_view) override {}
  std::string ask(std::string_view) override { return {}; }
  void stop_if_interrupted() override {
    if (interrupted) throw Interrupted();
  }
};

TEST(PatternShow, KeysTurnThePagesAndStopAtBothEnds) {
  KeyedDisplay display;
  display.keys = {WindowKey::previous, WindowKey::next, WindowKey::next, WindowKey::previous};
  SilentOperator person;
  InjectedClock clock;
  show_pages(display, person, clock, {{.name = "one"}, {.name = "two"}}, 0, Seconds(3));
  EXPECT_THAT(display.shown, testing::ElementsAre("one", "two", "one"));
  EXPECT_NEAR(clock.now().count(), 3, 0.05);
}

TEST(PatternShow, CtrlCIsAnOrdinaryEnd) {
  KeyedDisplay display;
  SilentOperator person;
  person.interrupted = true;
  InjectedClock clock;
  EXPECT_NO_THROW(show_pages(display, person, clock, {{.name = "one"}}, 0, std::nullopt));
}

}  // namespace
}  // namespace screenproof
