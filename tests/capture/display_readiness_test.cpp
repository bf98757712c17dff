#include <gmock/gmock.h>

#include <cmath>

#include "capture/display/readiness.hpp"
#include "capture/display/variable_refresh.hpp"
#include "capture/simulated/simulated_edid.hpp"
#include "tests/capture/scripted_operator.hpp"

namespace screenproof {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr KernelRefreshState switched_on{true, true};

// Fifty frames, each shown at the next refresh of `fixed_hz`, or a millisecond later if that is 0.
std::vector<FrameRecord> frames_shown(double rate_hz, double fixed_hz) {
  std::vector<FrameRecord> frames;
  for (std::size_t i = 0; i < 50; ++i) {
    const Seconds time(0.001 + static_cast<double>(i) / rate_hz);
    Seconds shown = time + Milliseconds(1);
    if (fixed_hz > 0) shown = Seconds(std::ceil(time.count() * fixed_hz) / fixed_hz);
    frames.push_back({i, Seconds(1 / rate_hz), time, time, shown});
  }
  return frames;
}

TEST(VariableRefresh, IsMeasuredOnlyByFramesThatAFixedRefreshWouldHoldUp) {
  const DisplayInfo display{.mode_rate_hz = 144, .reports_shown_times = true};
  const Premise waiting = variable_refresh_premise(display, switched_on, frames_shown(50, 144));
  EXPECT_EQ(waiting.basis, Basis::contradicted);
  EXPECT_THAT(waiting.message, HasSubstr("fixed 144 Hz"));
  EXPECT_EQ(variable_refresh_premise(display, {}, frames_shown(50, 0)).basis, Basis::measured);
  EXPECT_EQ(variable_refresh_premise(display, {}, frames_shown(48, 144)).basis, Basis::unknown);
  EXPECT_THAT(variable_refresh_premise({.mode_rate_hz = 30}, {}, frames_shown(50, 0)).message, HasSubstr("too slow"));
}

TEST(VariableRefresh, IsUnknownWhereNothingTellsAndTheOperatorCannotOutvoteTheKernel) {
  const DisplayInfo gnome{.mode_rate_hz = 144, .route = DisplayRoute::wayland};
  const Premise silent = variable_refresh_premise(gnome, {}, {});
  EXPECT_EQ(silent.basis, Basis::unknown);
  EXPECT_THAT(silent.message, AllOf(HasSubstr("GNOME 43"), HasSubstr("--variable-refresh-on")));
  EXPECT_EQ(variable_refresh_premise(gnome, {.capable = true}, {}).basis, Basis::unknown);
  EXPECT_EQ(variable_refresh_premise(gnome, {}, {}, true).basis, Basis::stated);
  EXPECT_EQ(variable_refresh_premise(gnome, switched_on, {}).basis, Basis::stated);
  EXPECT_THAT(variable_refresh_premise(gnome, {true, false}, {}, true).message, HasSubstr("switched off"));
  EXPECT_THAT(variable_refresh_premise(gnome, {false, false}, {}, true).message, HasSubstr("cannot do it"));
}

class DescribedDisplay final : public PatternDisplay {
 public:
  DisplayInfo info() const override { return described; }
  void show(Pattern pattern) override { rate_hz = 1 / pattern.frame(0).duration.count(); }
  Premise variable_refresh() const override {
    return variable_refresh_premise(described, {}, frames_shown(rate_hz, fixed_hz));
  }

  DisplayInfo described{.size = {2560, 1440}, .mode_rate_hz = 144, .offers_hdr10 = true, .reports_shown_times = true};
  double fixed_hz = 0;
  double rate_hz = 0;
};

class DisplayReadiness : public testing::Test {
 protected:
  std::vector<Check> checks() { return check_display_readiness(display, edid, person, clock); }

  InjectedClock clock;
  ScriptedOperator person;
  DescribedDisplay display;
  std::optional<Edid> edid =
      parse_edid(simulated_edid({.adaptive_sync = RefreshRange{48, 144}, .hdr = SimulatedIdentity::Hdr{}}), "edid");
};

TEST_F(DisplayReadiness, AGoodBenchIsReadyWithinSeconds) {
  const std::vector<Check> all = checks();
  ASSERT_EQ(all.size(), 3U);
  for (const Check& check : all) EXPECT_EQ(check.status, Status::pass) << check.message;
  EXPECT_LT(clock.now(), Seconds(5));
}

TEST_F(DisplayReadiness, SaysWhatToChange) {
  display.described = {.size = {1920, 1080}, .mode_rate_hz = 60, .reports_shown_times = true, .hdr_obstacle = "X11"};
  display.fixed_hz = 60;
  const std::vector<Check> all = checks();
  for (const Check& check : all) EXPECT_EQ(check.status, Status::warn) << check.message;
  EXPECT_THAT(all.at(0).message, AllOf(HasSubstr("native 2560x1440"), HasSubstr("144 Hz")));
  EXPECT_THAT(all.at(1).message, HasSubstr("fixed 60 Hz"));
  EXPECT_THAT(all.at(2).message, HasSubstr("X11"));
  edid.reset();
  EXPECT_THAT(checks().at(0).message, HasSubstr("--edid"));
}

}  // namespace
}  // namespace screenproof
