#include "analysis/waveform/rise_time/rise_time.hpp"

#include <gmock/gmock.h>

#include <cmath>

#include "analysis/waveform/rise_time/rise_estimate.hpp"
#include "tests/waveform/recordings.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr SimulatedProbe rise_probe{.sample_rate_hz = 1000, .volts_per_luminance = 0.0005, .dark_volts = 0.002};

RiseScene scene_of(const std::vector<double>& times_ms, const PanelRipple& ripple = {}) {
  RiseScene scene{.ripple = ripple};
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

TEST(RiseTime, HasTheStandardsOwnLimits) {
  // Clause 8.3 and Table 10-2.
  for (const auto& [true_black, limit_ms] : {std::pair{false, 133.0}, {true, 33.0}}) {
    const auto check_at = [true_black = true_black](double time_ms, std::size_t count) {
      return judge_rise_times({.rises = std::vector(count, Rise{.duration = Milliseconds(time_ms)})}, true_black);
    };
    EXPECT_EQ(check_at(limit_ms, 5).limit, limit_ms);
    EXPECT_EQ(check_at(limit_ms, 5).status, Status::pass);
    EXPECT_EQ(check_at(limit_ms + 0.01, 5).status, Status::fail);
    EXPECT_EQ(check_at(limit_ms, 4).status, Status::incomplete);
  }
  EXPECT_EQ(displayhdr_revision().rise_time.sample_rate_hz, 1000);             // Clause 8.4.1.
  EXPECT_EQ(displayhdr_revision().patterns.rise_time_half_cycle, Seconds(5));  // Clause B.8.
}

TEST(RiseTime, WrongHoldsAreMeasuredButDoNotPass) {
  for (const double hold_s : {0.05, 0.2, 1.0, 4.0, 10.0}) {
    RiseScene scene = scene_of({9, 9, 9, 9, 9});
    scene.half_cycle = Seconds(hold_s);
    const Check check = judge_rise_times(measured(scene), false);
    EXPECT_EQ(check.status, Status::invalid) << hold_s;
    EXPECT_THAT(check.message, HasSubstr("held for"));
    EXPECT_NEAR(check.value.value_or(0), 9, 0.5) << hold_s;
  }
}

TEST(RiseTime, ThePolarityIsShownOrAskedForWhereItMatters) {
  const auto check_for = [](const RiseScene& scene, std::optional<ProbePolarity> stated = std::nullopt) {
    Waveform waveform = recorded({.sample_rate_hz = 1000, .volts_per_luminance = -0.0005, .dark_volts = 0.9},
                                 scene.light(), scene.duration());
    waveform.polarity = stated;
    return judge_rise_times(measure_rise_times(waveform), false);
  };
  const std::vector<double> slow(6, 200);
  EXPECT_EQ(check_for(scene_of(slow)).status, Status::invalid);
  EXPECT_THAT(check_for(scene_of(slow)).message, HasSubstr("which way up"));
  EXPECT_EQ(check_for(scene_of(slow), ProbePolarity::inverted).status, Status::fail);
  EXPECT_EQ(check_for(scene_of(std::vector<double>(6, 60))).status, Status::pass);
  const RiseScene pulsed = scene_of(slow, {.pwm_hz = 240, .pwm_depth = 0.3});
  EXPECT_NEAR(check_for(pulsed).value.value_or(0), 200, 3);
  EXPECT_EQ(check_for(pulsed).status, Status::fail);
  EXPECT_THAT(check_for(pulsed, ProbePolarity::normal).message, HasSubstr("falls with light"));
}

TEST(RiseTime, AcCouplingIsNoticedWhateverTheOffset) {
  const RiseScene scene = scene_of({140, 140, 140, 140, 140});
  Waveform waveform = recorded({.sample_rate_hz = 1000, .volts_per_luminance = 0.001, .ac_coupling = Seconds(10)},
                               scene.light(), scene.duration());
  for (float& sample : waveform.samples) sample += 2;
  EXPECT_THAT(measure_rise_times(waveform).problem, HasSubstr("DC coupling"));
}

TEST(RiseTime, PwmThatAliasesGivesTheRightValueOrNone) {
  const auto check_under = [](const PanelRipple& ripple) {
    return judge_rise_times(measured(scene_of({18, 18, 18, 18, 18}, ripple), {2000, 0.0005}), true);
  };
  EXPECT_NEAR(check_under({.pwm_hz = 180, .pwm_duty = 0.5}).value.value_or(0), 18, 1.5);
  for (const double pwm_hz : {285.0, 1000.1, 1997.0, 2000.3, 2000.7}) {
    const Check check = check_under({.pwm_hz = pwm_hz, .pwm_depth = 0.3});
    EXPECT_TRUE(check.status == Status::invalid || std::abs(*check.value - 18) < 1.5) << pwm_hz << ": " << *check.value;
  }
}

TEST(RiseTime, PulsesThatWidenToFullDutyAreNotInstant) {
  RiseScene scene = scene_of({150, 150}, {.pwm_hz = 480, .pwm_duty = 1});
  scene.widens_pulses = true;
  EXPECT_NEAR(judge_rise_times(measured(scene, {.volts_per_luminance = 0.0005}), false).value.value_or(0), 150, 8);
}

TEST(RiseTime, DipsShowARateOtherThan60Hz) {
  const auto status_at = [](double dip_hz) {
    const RiseScene scene = scene_of({6, 6, 6, 6, 6}, {.dip_hz = dip_hz, .dip_length = Milliseconds(0.8)});
    return judge_rise_times(measured(scene, {5000, 0.0005}), true).status;
  };
  EXPECT_EQ(status_at(59.94), Status::pass);
  EXPECT_EQ(status_at(144), Status::invalid);
}

TEST(RiseEstimate, CountsFramesFrom10To90Percent) {
  EXPECT_THAT(rise_lengths_in_frames(std::vector{1.0, 0.0, 0.0, 0.25, 0.5, 0.75, 1.0, 1.0, 1.0, 0.0}),
              testing::ElementsAre(testing::DoubleNear(3.2, 1e-9)));
  EXPECT_THAT(rise_lengths_in_frames(std::vector{0.5, 0.51, 0.5}), testing::IsEmpty());
}

}  // namespace
}  // namespace screenproof
