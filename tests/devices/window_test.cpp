#include <gmock/gmock.h>

#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "analysis/standards/pattern/paint.hpp"
#include "capture/display/paced_display.hpp"
#include "capture/modules/loader.hpp"
#include "tests/capture/scripted_operator.hpp"
#include "tests/devices/key_press.hpp"
#include "tests/devices/own_home.hpp"
#include "tests/devices/virtual_screen.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr PixelSize screen_size{320, 180};
constexpr FrameRateLimits limits{48, 144};

Image<std::uint32_t> painted(const Frame& frame) {
  return paint_frame(frame, screen_size, [](CodeRgb code) {
    return static_cast<std::uint32_t>(code.red << 16 | code.green << 8 | code.blue);
  });
}

Pattern still(const Frame& frame, Signal signal = {}) {
  return {.name = "still", .size = screen_size, .signal = signal, .frame = [frame](std::size_t) { return frame; }};
}

class Window : public OwnHomeTest {
 protected:
  static std::unique_ptr<PatternWindow> open() { return window_module().open_window(""); }

  VirtualScreen screen{screen_size};
  SteadyClock clock;
};

// The pacer is stepped by hand, so that no frame can pass unseen however busy the machine is.
TEST_F(Window, EveryBoxAppearsInOrderAtItsCodeValue) {
  const std::unique_ptr<PatternWindow> window = open();
  ASSERT_EQ(window->info().size, screen_size);
  InjectedClock injected;
  FramePacer pacer(*window, injected, [](const FrameRecord&) {});
  for (const char* name : {"jitter-23.976", "framedrop", "framedrop-random"}) {
    const Pattern pattern = adaptive_sync_pattern(name, screen_size, limits);
    pacer.start(pattern);
    for (std::size_t count = 0; count <= pattern.frame_count; ++count) {
      ASSERT_TRUE(screen.comes_to_show(painted(pattern.frame(count % pattern.frame_count)))) << name << " " << count;
      ASSERT_TRUE(pacer.step());
    }
  }
}

TEST_F(Window, EveryCodeValueReachesTheScreenUnchanged) {
  Frame ramps{.background = {10, 20, 30}};
  for (std::uint16_t code = 0; code < 256; ++code) {
    ramps.patches.push_back({{code, 0, 1, 40}, {code, 0, 0}});
    ramps.patches.push_back({{code, 40, 1, 40}, {0, code, 0}});
    ramps.patches.push_back({{code, 80, 1, 40}, {0, 0, code}});
  }
  PacedDisplay display(clock, open);
  display.show(still(ramps));
  EXPECT_TRUE(screen.comes_to_show(painted(ramps)));
}

TEST_F(Window, PatchesAreCutAtTheScreensEdge) {
  PacedDisplay display(clock, open);
  display.show(still({.patches = {{{-50, 170, 1000, 1000}, gray_code(200)}, {{400, 0, 10, 10}, gray_code(9)}}}));
  EXPECT_TRUE(screen.comes_to_show(painted({.patches = {{{0, 170, 320, 10}, gray_code(200)}}})));
}

TEST_F(Window, ACaptionComesAndGoes) {
  const Frame gray{.background = gray_code(127), .duration = Seconds(3600)};
  PacedDisplay display(clock, open);
  display.show(still(gray));
  display.set_caption("Press Enter");
  EXPECT_TRUE(eventually([&] { return screen.pixels()(0, 179) == 0 && screen.pixels()(0, 0) == 0x7F7F7F; }));
  display.set_caption("");
  EXPECT_TRUE(screen.comes_to_show(painted(gray)));
}

TEST_F(Window, Hdr10IsRefusedNotShownAsSdr) {
  const Frame dark{.background = gray_code(16)};
  PacedDisplay display(clock, open);
  display.show(still(dark));
  EXPECT_FALSE(display.info().offers_hdr10);
  const Pattern hdr = still({.background = gray_code(520)}, {.transfer = Signal::Transfer::pq, .bits = 10});
  EXPECT_THAT(failure_of([&] { display.show(hdr); }), AllOf(HasSubstr("HDR10"), HasSubstr("--export")));
  EXPECT_TRUE(screen.comes_to_show(painted(dark)));
}

TEST_F(Window, LogsEveryFrameAndDoubtsVariableRefresh) {
  PacedDisplay display(clock, open);
  const Pattern pattern = adaptive_sync_pattern("jitter-25", screen_size, limits);
  display.show(pattern);
  std::vector<FrameRecord> frames;
  ASSERT_TRUE(eventually([&] { return (frames = display.frames_between(Seconds(0), clock.now())).size() > 20; }));
  for (std::size_t i = 0; i < frames.size(); ++i) {
    EXPECT_EQ(frames[i].index, i % pattern.frame_count);
    EXPECT_GE(frames[i].presented, frames[i].intended);
  }
  EXPECT_THAT(display.variable_refresh().message, HasSubstr("VariableRefresh"));
}

TEST_F(Window, EnterGoesOnAndEscapeStops) {
  PacedDisplay display(clock, open);
  display.set_caption("Press Enter");
  press_key("Return");
  EXPECT_TRUE(eventually([&] { return display.take_key() == WindowKey::next; }));
  EXPECT_FALSE(display.close_requested());
  press_key("Escape");
  EXPECT_TRUE(eventually([&] { return display.close_requested(); }));
}

TEST_F(Window, AWrongMonitorListsTheRealOnes) {
  EXPECT_THAT(failure_of([] { window_module().open_window("7"); }), AllOf(HasSubstr("1 is"), HasSubstr("320x180")));
}

using NoDesktop = OwnHomeTest;

TEST_F(NoDesktop, SaysWhatElseCanShowPatterns) {
  SteadyClock clock;
  EXPECT_THAT(failure_of([&] { PacedDisplay(clock, [] { return window_module().open_window(""); }); }),
              HasSubstr("--external-pattern"));
}

}  // namespace
}  // namespace screenproof
