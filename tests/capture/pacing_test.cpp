#include <gmock/gmock.h>

#include <map>

#include "analysis/standards/adaptive_sync/patterns.hpp"
#include "capture/display/frame_log.hpp"
#include "capture/display/paced_display.hpp"
#include "tests/capture/scripted_operator.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr PixelSize size{640, 360};
constexpr FrameRateLimits limits{48, 144};

// Takes 2 ms to draw a frame, or longer where the test says so.
class TimedWindow final : public PatternWindow {
 public:
  explicit TimedWindow(Clock& clock) : clock_(clock) {}

  DisplayInfo info() const override { return {.name = "test", .size = size}; }
  bool offers(SurfaceKind kind) const override { return kind == SurfaceKind::sdr_8_bit || has_hdr; }
  void use_surface(SurfaceKind kind, const std::optional<Hdr10Metadata>& given) override {
    surface = kind;
    metadata = given;
  }
  void draw(const Frame& /*frame*/) override {
    if (presented == fails_at) throw DeviceError("the monitor is gone");
    clock_.sleep_for(stalls.contains(presented) ? stalls.at(presented) : Milliseconds(2));
  }
  void present() override { ++presented; }
  std::optional<Seconds> wait_until_shown(Seconds /*timeout*/) override { return std::nullopt; }
  std::optional<WindowEvent> next_event() override {
    if (events.empty()) return std::nullopt;
    const WindowEvent event = events.front();
    events.pop_front();
    return event;
  }

  std::map<int, Milliseconds> stalls;
  std::deque<WindowEvent> events;
  int fails_at = -1;
  bool has_hdr = false;
  int presented = 0;
  SurfaceKind surface = SurfaceKind::sdr_8_bit;
  std::optional<Hdr10Metadata> metadata;

 private:
  Clock& clock_;
};

class Pacing : public testing::Test {
 protected:
  void run(std::string_view pattern, std::size_t count) {
    pacer.start(adaptive_sync_pattern(pattern, size, limits));
    while (frames.size() < count) pacer.step();
  }

  InjectedClock clock;
  TimedWindow window{clock};
  std::vector<FrameRecord> frames;
  FramePacer pacer{window, clock, [this](const FrameRecord& record) { frames.push_back(record); }};
};

TEST_F(Pacing, AFractionalRateDoesNotDrift) {
  run("jitter-23.976", 48'001);
  EXPECT_NEAR((frames.back().presented - frames.front().presented).count(), 1001, 1e-6);
  EXPECT_LT(worst_duration_error(frames).count(), 1e-6);
}

TEST_F(Pacing, ALateFrameIsLoggedAndMovesNoLaterDeadline) {
  window.stalls[10] = Milliseconds(23);
  run("jitter-50", 20);
  EXPECT_NEAR(Milliseconds(frames[10].presented - frames[10].intended).count(), 3, 1e-6);
  EXPECT_NEAR(worst_duration_error(frames).count(), 3, 1e-6);
  EXPECT_NEAR((frames[19].presented - frames[0].presented).count(), 19 * 0.02, 1e-9);
}

TEST_F(Pacing, ALongStallSkipsNoFrameAndCausesNoBurst) {
  window.stalls[10] = Milliseconds(500);
  run("jitter-50", 20);
  for (std::size_t i = 0; i < frames.size(); ++i) EXPECT_EQ(frames[i].index, i);
  EXPECT_NEAR(worst_duration_error(frames).count(), 480, 1e-6);
  EXPECT_LT(worst_duration_error({frames.begin() + 10, frames.end()}).count(), 1e-6);
}

TEST_F(Pacing, SlowFramesKeepTheirTimeAcrossACaption) {
  run("warm-up-gray", 2);
  pacer.set_caption("hello");
  EXPECT_EQ(window.presented, 3);
  while (frames.size() < 4) pacer.step();
  EXPECT_NEAR((frames[3].presented - frames[0].presented).count(), 3, 1e-9);
}

TEST_F(Pacing, PqGoesOutAsHdr10WithItsMetadataOrNotAtAll) {
  Pattern hdr{.name = "white-patch",
              .size = size,
              .signal = {.transfer = Signal::Transfer::pq, .bits = 10},
              .metadata = Hdr10Metadata{.max_content_light_level = 600},
              .frame = [](std::size_t) { return Frame{}; }};
  EXPECT_THAT(failure_of([&] { pacer.start(hdr); }), HasSubstr("pattern white-patch --size 640x360 --export"));
  EXPECT_EQ(window.presented, 0);
  window.has_hdr = true;
  pacer.start(hdr);
  EXPECT_EQ(window.surface, SurfaceKind::pq_10_bit);
  EXPECT_EQ(window.metadata.value().max_content_light_level, 600);
  hdr.signal.bits = 12;
  EXPECT_THAT(failure_of([&] { pacer.start(hdr); }), HasSubstr("12-bit"));
}

TEST(FrameLog, CountsTimesFromTheRelease) {
  const FrameRecord frame{7, Milliseconds(20), Seconds(5), Seconds(5.0001), std::nullopt};
  EXPECT_EQ(frame_log_csv({frame}, Seconds(4)),
            "frame,duration_ms,intended_ms,presented_ms,shown_ms\n7,20.0000,1000.0000,1000.1000,\n");
}

TEST(FrameLog, GoesByTheFlipsStampsWhereThereAreAny) {
  std::vector<FrameRecord> frames{{0, Milliseconds(20), Seconds(0), Seconds(0), Milliseconds(1)},
                                  {1, Milliseconds(20), Milliseconds(20), Milliseconds(20), Milliseconds(24)}};
  EXPECT_NEAR(worst_duration_error(frames).count(), 0, 1e-9);
  for (FrameRecord& frame : frames) frame.is_stamped = true;
  EXPECT_NEAR(worst_duration_error(frames).count(), 3, 1e-9);
}

TEST(PacedDisplay, PassesOnKeysAndAFailedWindow) {
  SteadyClock clock;
  PacedDisplay display(clock, [&] {
    auto window = std::make_unique<TimedWindow>(clock);
    window->events = {WindowEvent::previous, WindowEvent::close};
    window->fails_at = 3;
    return window;
  });
  EXPECT_EQ(display.take_key(), WindowKey::previous);
  EXPECT_EQ(display.take_key(), std::nullopt);
  EXPECT_TRUE(display.close_requested());
  const auto watch = [&] {
    display.show(framedrop_pattern(size, 144));
    while (true) display.frames_between(Seconds(0), clock.now());
  };
  EXPECT_EQ(failure_of(watch), "the monitor is gone");
}

TEST(CountDown, TakesItsTimeOnTheClockAndCanBeInterrupted) {
  InjectedClock clock;
  ScriptedOperator person;
  count_down(person, clock, Seconds(600), "Warming up");
  EXPECT_NEAR(clock.now().count(), 600, 1e-6);
  person.wants_to_stop = [&] { return clock.now() > Seconds(601); };
  EXPECT_THROW(count_down(person, clock, Seconds(600), "Cooling"), Interrupted);
  EXPECT_LT(clock.now(), Seconds(602));
  EXPECT_EQ(time_left_text(Seconds(7.2)), "8 s");
  EXPECT_EQ(time_left_text(Seconds(245)), "4:05");
  EXPECT_EQ(time_left_text(Seconds(3750)), "1:02:30");
}

}  // namespace
}  // namespace screenproof
