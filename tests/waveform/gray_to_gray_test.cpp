#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

#include <gmock/gmock.h>

#include "tests/waveform/recordings.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr SimulatedProbe gray_probe{.volts_per_luminance = 0.0025, .dark_volts = 0.01, .noise_volts = 0.00005};

GrayScene overdriven_scene(double usual_ms, std::size_t loops = 1) {
  GrayScene scene = gray_scene(Milliseconds(usual_ms), loops, 3);
  scene.edges[2][6].overdrive = 0.3;
  scene.edges[7][4].overdrive = 0.03;
  return scene;
}

GrayRecording recording_of(const GrayScene& scene, const SimulatedProbe& probe = gray_probe,
                           const std::string& name = "probe.csv") {
  return prepare_gray_recording(recorded(probe, scene.light(), scene.duration(), name));
}

void expect_truth(const GrayToGray& measured, const GrayScene& scene, double mean_within_ms = 0.06) {
  ASSERT_EQ(measured.transitions.size(), 64U) << measured.problem;
  double error_ms = 0;
  for (const GrayTransition& transition : measured.transitions) {
    error_ms += (transition.time - scene.edges[transition.from][transition.to].rise_time()).count() / 64;
    if (transition.to > 1) {
      EXPECT_NEAR(transition.delta_pq, scene.delta_pq(transition.from, transition.to), 1.5) << transition.id();
    }
  }
  EXPECT_NEAR(error_ms, 0, mean_within_ms);
}

TEST(GrayToGray, MeasuresFastAndSlowPanels) {
  for (const double usual_ms : {0.5, 3.0, 14.0}) {
    const GrayScene scene = overdriven_scene(usual_ms);
    const GrayToGray measured = measure_gray_to_gray({recording_of(scene)});
    expect_truth(measured, scene);
    EXPECT_EQ(check_of(judge_gray_to_gray(measured), "g2g-average").status, usual_ms > 5 ? Status::fail : Status::pass);
  }
}

TEST(GrayToGray, RippleNeitherSlowsEdgesNorCountsAsOvershoot) {
  for (const PanelRipple& ripple : {PanelRipple{.dip_hz = 60}, PanelRipple{.dip_hz = 238.2, .dip_depth = 0.95},
                                    PanelRipple{.pwm_hz = 1270}, PanelRipple{.pwm_hz = 240, .pwm_depth = 0.3}}) {
    SCOPED_TRACE(ripple.dip_hz + ripple.pwm_hz);
    GrayScene scene = overdriven_scene(ripple.dip_hz > 0 ? 1 : 3);
    scene.ripple = ripple;
    expect_truth(measure_gray_to_gray({recording_of(scene)}), scene, 0.08);
  }
}

TEST(GrayToGray, FitsTheGammaOfAVoltageProbe) {
  GrayScene scene = overdriven_scene(3);
  scene.gamma = 1.9;
  const GrayToGray measured = measure_gray_to_gray({recording_of(scene)});
  EXPECT_NEAR(measured.gamma.value_or(0), 1.9, 0.005);
  expect_truth(measured, scene);
  const Result result = judge_gray_to_gray(measured);
  EXPECT_THAT(check_of(result, "overshoot").message, HasSubstr("worst first: 63-191"));
  EXPECT_EQ(check_of(result, "repeats").status, Status::incomplete);
}

TEST(GrayToGray, ACalibratedProbeMustSee40Candelas) {
  const GrayScene scene = overdriven_scene(3);
  const auto measured_at = [&](double gain) {
    return measure_gray_to_gray(
        {recording_of(scene, {.volts_per_luminance = gain, .noise_volts = 0.02, .range_volts = 500})},
        {.calibrated = true});
  };
  expect_truth(measured_at(1), scene);
  EXPECT_EQ(judge_gray_to_gray(measured_at(1.2)).verdict(), Verdict::invalid);
}

TEST(GrayToGray, AnInstantStepIsBelowResolutionAndNotZero) {
  const GrayToGray measured = measure_gray_to_gray({recording_of(gray_scene(Milliseconds(0.01), 1, 1))});
  ASSERT_EQ(measured.transitions.size(), 64U);
  for (const GrayTransition& transition : measured.transitions) {
    EXPECT_TRUE(transition.below_resolution);
    EXPECT_NEAR(transition.time.count(), 0.1, 0.07);
  }
  EXPECT_EQ(judge_gray_to_gray(measured, {.averaged = 20}).verdict(), Verdict::incomplete);
}

TEST(GrayToGray, LeavesOutSpoiledRepeats) {
  GrayScene scene = overdriven_scene(3, 3);
  scene.glitched = {5, 34, 63, 92, 121, 150};
  const GrayToGray measured = measure_gray_to_gray({recording_of(scene)});
  expect_truth(measured, scene);
  EXPECT_THAT(check_of(judge_gray_to_gray(measured), "repeats").message, HasSubstr("spoiled"));
}

TEST(GrayToGray, OfTwoRepeatsTheOneWithAFaintGlitchIsLeftOut) {
  GrayScene scene = overdriven_scene(3);
  scene.walk = {6, 2, 6, 2, 6};
  Waveform waveform = recorded(gray_probe, scene.light(), scene.duration(), "63-191.csv");
  // Only 4% of the step, but half of the dark level's light.
  for (std::size_t i = 3000; i < 3200; ++i) waveform.samples[i] -= 0.01F;
  const GrayToGray measured = measure_gray_to_gray({prepare_gray_recording(waveform)});
  ASSERT_EQ(measured.transitions.size(), 2U) << measured.problem;
  EXPECT_EQ(measured.transitions[1].id(), "191-63");
  EXPECT_EQ(measured.transitions[1].spoiled, 1U);
  EXPECT_LT(measured.transitions[1].delta_pq, 2);
}

TEST(GrayToGray, ReadsOneFileForEachPair) {
  GrayScene scene = overdriven_scene(3);
  std::vector<GrayRecording> recordings;
  for (std::size_t low = 0; low < 9; ++low) {
    for (std::size_t high = low + 1; high < 9; ++high) {
      scene.walk = {low, high, low};
      recordings.push_back(recording_of(scene));
    }
  }
  const GrayToGrayOptions options{.averaged = 20};
  const GrayToGray measured = measure_gray_to_gray(recordings, options);
  expect_truth(measured, scene);
  EXPECT_EQ(check_of(judge_gray_to_gray(measured, options), "repeats").status, Status::pass);

  scene.walk = {2, 6, 2, 6};
  EXPECT_THAT(check_of(judge_gray_to_gray(measure_gray_to_gray({recording_of(scene)})), "repeats").message,
              HasSubstr("63-191.csv"));
  const Result named = judge_gray_to_gray(measure_gray_to_gray({recording_of(scene, gray_probe, "g2g_63_to_191.csv")}));
  EXPECT_EQ(check_of(named, "overshoot").status, Status::fail);
  EXPECT_EQ(check_of(named, "g2g-average").status, Status::incomplete);
}

TEST(GrayToGray, ReadsOsrttTakes) {
  const GrayScene scene = overdriven_scene(3);
  SimulatedProbe probe = gray_probe;
  probe.sample_rate_hz = 20'000;
  expect_truth(measure_gray_to_gray({prepare_gray_recording(parse_waveform(osrtt_text(scene, probe), "raw.csv"))}),
               scene);
}

TEST(GrayToGray, ABadRecordingIsInvalidWithItsReason) {
  GrayScene scene = overdriven_scene(3);
  const auto expect_invalid = [&](const SimulatedProbe& probe, const char* reason) {
    const Result result = judge_gray_to_gray(measure_gray_to_gray({recording_of(scene, probe)}));
    EXPECT_EQ(result.verdict(), Verdict::invalid) << reason;
    EXPECT_THAT(check_of(result, "recording").message, HasSubstr(reason));
  };
  expect_invalid({.sample_rate_hz = 2000}, "sample rate");
  expect_invalid({.range_volts = 0.7}, "clipped");
  expect_invalid({.ac_coupling = Seconds(0.05)}, "no DC level");
  expect_invalid({.ac_coupling = Seconds(1)}, "no DC level");
  scene.hold = Seconds(0.15);
  expect_invalid({}, "250 ms");
}

TEST(GrayToGray, PwmOfFourSamplesHidesNoOvershoot) {
  GrayScene scene = overdriven_scene(3);
  scene.ripple = {.pwm_hz = 2500, .pwm_duty = 0.5};
  SimulatedProbe probe = gray_probe;
  probe.subsamples = 2;
  EXPECT_EQ(check_of(judge_gray_to_gray(measure_gray_to_gray({recording_of(scene, probe)})), "overshoot").status,
            Status::fail);
}

TEST(GrayToGray, PwmThatBeatsWithTheSamplingIsNamedAsTheCause) {
  for (const PanelRipple& ripple :
       {PanelRipple{.pwm_hz = 3330}, PanelRipple{.pwm_hz = 3333}, PanelRipple{.pwm_hz = 3321.7},
        PanelRipple{.pwm_hz = 3334, .pwm_duty = 0.3, .pwm_depth = 0.8}}) {
    GrayScene scene = overdriven_scene(3);
    scene.ripple = ripple;
    SimulatedProbe probe = gray_probe;
    probe.volts_per_luminance /= 2;
    const Result result = judge_gray_to_gray(measure_gray_to_gray({recording_of(scene, probe)}));
    EXPECT_EQ(result.verdict(), Verdict::invalid) << ripple.pwm_hz;
    EXPECT_THAT(check_of(result, "recording").message, HasSubstr("beats with the sample rate")) << ripple.pwm_hz;
    EXPECT_FALSE(check_of(result, "g2g-average").value) << ripple.pwm_hz;
  }
}

}  // namespace
}  // namespace screenproof
