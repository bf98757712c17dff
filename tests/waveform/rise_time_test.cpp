#include "analysis/waveform/rise_time/rise_time.hpp"

#include <gmock/gmock.h>

#include "analysis/waveform/rise_time/rise_estimate.hpp"
#include "tests/waveform/recordings.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr SimulatedProbe rise_probe{.sample_rate_hz = 1000, .volts_per_luminance = 0.0005, .dark_volts = 0.02};

RiseScene scene_of(const std::vector<double>& times_ms, const PanelRipple& ripple = {}) {
  RiseScene scene{.half_cycle = Seconds(2), .ripple = ripple};
  for (const double time_ms : times_ms) scene.rises.push_back(EdgeShape::lasting(Milliseconds(time_ms), 1.5));
  return scene;
}

RiseTimes measured(const RiseScene& scene, const SimulatedProbe& probe = rise_probe) {
  return measure_rise_times(recorded(probe, scene.light(), scene.duration()));
}

TEST(RiseTime, JudgesTheSlowestOfTheFirstFive) {
  const RiseTimes times = measured(scene_of({30, 30, 131, 30, 30, 200}));
  EXPECT_NEAR(*judge_rise_times(times, false).value, 131, 0.5);
  EXPECT_EQ(judge_rise_times(times, false).status, Status::pass);
  EXPECT_EQ(judge_rise_times(times, true).status, Status::fail);
  EXPECT_EQ(judge_rise_times(measured(scene_of({30, 30, 30, 30, 135})), false).status, Status::fail);
}

TEST(RiseTime, FewerThanFiveAreIncompleteUnlessOneFails) {
  EXPECT_EQ(judge_rise_times(measured(scene_of({30, 30})), false).status, Status::incomplete);
  EXPECT_EQ(judge_rise_times(measured(scene_of({30, 150})), false).status, Status::fail);
}

TEST(RiseTime, TakesItsLimitsAndCitationFromTheRevision) {
  DisplayHdrRevision revision = displayhdr_revision();
  revision.citation = "A later CTS";
  revision.rise_time.repeats = 2;
  revision.rise_time.limit = Milliseconds(50);
  const RiseScene scene = scene_of({30, 30, 100});
  const Waveform waveform = recorded(rise_probe, scene.light(), scene.duration());
  const Check check = rise_time_check(measure_rise_recording(waveform, revision).times, false, revision);
  EXPECT_EQ(check.status, Status::pass);
  EXPECT_EQ(check.clause, "A later CTS 8.3");
  EXPECT_EQ(judge_rise_recording(measure_rise_recording(waveform), false, revision).verdict(), Verdict::fail);
}

TEST(RiseTime, APulsedBacklightChangesNothing) {
  for (const PanelRipple& ripple : {PanelRipple{.pwm_hz = 120, .pwm_duty = 0.4}, PanelRipple{.pwm_hz = 240},
                                    PanelRipple{.dip_hz = 60, .dip_length = Milliseconds(1)}}) {
    EXPECT_NEAR(judge_rise_times(measured(scene_of({25, 25}, ripple)), true).value.value_or(0), 25, 1.5);
  }
}

TEST(RiseTime, ABacklightThatWidensItsPulsesIsNotInstant) {
  RiseScene scene = scene_of({150, 150}, {.pwm_hz = 480});
  scene.widens_pulses = true;
  EXPECT_NEAR(
      judge_rise_times(measured(scene, {.volts_per_luminance = 0.0005, .subsamples = 4}), false).value.value_or(0), 150,
      8);
}

TEST(RiseTime, ABadRecordingIsInvalidWithItsReason) {
  const RiseScene scene = scene_of({60, 60, 60, 60, 60});
  EXPECT_THAT(measured(scene, {.sample_rate_hz = 200, .volts_per_luminance = 0.001}).problem, HasSubstr("sample rate"));
  EXPECT_THAT(measured(scene, {.sample_rate_hz = 1000}).problem, HasSubstr("clipped"));
  EXPECT_THAT(
      measured(scene, {.sample_rate_hz = 1000, .volts_per_luminance = 0.001, .ac_coupling = Seconds(0.5)}).problem,
      HasSubstr("no DC level"));
  const RiseTimes dark = measured(scene, {.sample_rate_hz = 1000, .volts_per_luminance = 0, .dark_volts = 0.02});
  EXPECT_THAT(dark.problem, HasSubstr("no rise"));
  EXPECT_EQ(judge_rise_times(dark, false).status, Status::invalid);
}

TEST(RiseEstimate, CountsFramesFrom10To90Percent) {
  EXPECT_THAT(rise_lengths_in_frames(std::vector{1.0, 0.0, 0.0, 0.25, 0.5, 0.75, 1.0, 1.0, 1.0, 0.0}),
              testing::ElementsAre(testing::DoubleNear(3.2, 1e-9)));
  EXPECT_THAT(rise_lengths_in_frames(std::vector{0.5, 0.51, 0.5}), testing::IsEmpty());
}

}  // namespace
}  // namespace screenproof
