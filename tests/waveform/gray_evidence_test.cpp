// What a gray-to-gray verdict rests on: the pattern, the probe, and the repeats that count.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"
#include "tests/waveform/recordings.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr SimulatedProbe quiet_probe{.volts_per_luminance = 0.0025, .dark_volts = 0.01, .noise_volts = 0.00005};
constexpr GrayToGrayOptions as_twenty{.averaged = 20};

Result judged_loop(const GrayScene& scene, const SimulatedProbe& probe = quiet_probe,
                   const GrayToGrayOptions& options = as_twenty) {
  const Waveform waveform = recorded(probe, scene.light(), scene.duration());
  return judge_gray_to_gray(measure_gray_to_gray({prepare_gray_recording(waveform)}, options), options);
}

// From 223 to 255 and back, `count` times.
Waveform top_pair(std::size_t count, const EdgeShape& rise, unsigned seed, double rate_hz = 10'000) {
  GrayScene scene = gray_scene(Milliseconds(3), 0, 1);
  scene.edges[7][8] = rise;
  scene.walk = {7};
  for (std::size_t i = 0; i < count; ++i) scene.walk.insert(scene.walk.end(), {8, 7});
  SimulatedProbe probe = quiet_probe;
  probe.seed = seed;
  probe.sample_rate_hz = rate_hz;
  return recorded(probe, scene.light(), scene.duration(), "223-255.csv");
}

GrayToGray measured_together(const std::vector<Waveform>& waveforms) {
  std::vector<GrayRecording> recordings;
  for (const Waveform& waveform : waveforms) recordings.push_back(prepare_gray_recording(waveform));
  return measure_gray_to_gray(std::move(recordings));
}

EdgeShape rise_with(double overdrive) { return {.time_constant = Milliseconds(1), .overdrive = overdrive}; }

TEST(GrayEvidence, HoldsOfAFrameTooFewAreMeasuredButDoNotPass) {
  GrayScene scene = gray_scene(Milliseconds(3), 1, 3);
  EXPECT_EQ(judged_loop(scene).verdict(), Verdict::pass);
  scene.hold = Seconds(41.0 / 165);
  const Result result = judged_loop(scene);
  EXPECT_EQ(result.verdict(), Verdict::invalid);
  EXPECT_THAT(check_of(result, "recording").message, HasSubstr("held for 248."));
  EXPECT_NEAR(check_of(result, "g2g-average").value.value_or(0), 3, 0.3);
}

TEST(GrayEvidence, DipsShowThatTheRateWasLower) {
  GrayScene scene = gray_scene(Milliseconds(1), 1, 3);
  scene.ripple = {.dip_hz = 120};
  EXPECT_EQ(judged_loop(scene, quiet_probe, {.refresh_hz = 120, .averaged = 20}).verdict(), Verdict::pass);
  EXPECT_EQ(judged_loop(scene, quiet_probe, {.refresh_hz = 240, .averaged = 20}).verdict(), Verdict::invalid);
}

TEST(GrayEvidence, TheLevelsShowAnInvertedProbe) {
  GrayScene scene = gray_scene(Milliseconds(3), 1, 3);
  scene.edges[7][8].overdrive = 0.4;
  const Result result = judged_loop(scene, {.volts_per_luminance = -0.0025, .dark_volts = 0.9});
  EXPECT_EQ(result.verdict(), Verdict::fail);
  EXPECT_THAT(check_of(result, "overshoot").message, HasSubstr("worst first: 223-255"));
}

TEST(GrayEvidence, OnePairFarFromZeroNeedsItsPolarity) {
  Waveform waveform = top_pair(2, rise_with(0.6), 1);
  for (float& sample : waveform.samples) sample = 3 - sample;
  EXPECT_THAT(check_of(judge_gray_to_gray(measured_together({waveform})), "recording").message,
              HasSubstr("which way up"));
  waveform.polarity = ProbePolarity::inverted;
  EXPECT_THAT(check_of(judge_gray_to_gray(measured_together({waveform})), "overshoot").message,
              HasSubstr("worst first: 223-255"));
}

TEST(GrayEvidence, PwmThatDriftsPastTheSamplesDoesNotSlowTheEdges) {
  const GrayScene scene = gray_scene(Milliseconds(3), 1, 3);
  const LightSource steady = scene.light();
  // Sharp pulses of half duty, seen by a probe that rounds their edges.
  const auto pulsed = [&](Seconds time) {
    return steady(time) * (1 + std::tanh(40 * std::sin(2 * std::numbers::pi * 2500.5 * time.count())));
  };
  const Waveform waveform = recorded(quiet_probe, pulsed, scene.duration());
  const Result result = judge_gray_to_gray(measure_gray_to_gray({prepare_gray_recording(waveform)}, as_twenty));
  EXPECT_NE(result.verdict(), Verdict::fail);
  const double truth_ms = check_of(judged_loop(scene), "g2g-average").value.value_or(0);
  EXPECT_NEAR(check_of(result, "g2g-average").value.value_or(truth_ms), truth_ms, 0.1);
}

TEST(GrayEvidence, OvershootNowAndThenIsAveragedIn) {
  const GrayToGray measured = measured_together({top_pair(21, rise_with(0), 1), top_pair(7, rise_with(1.2), 2)});
  EXPECT_EQ(measured.transitions.at(0).repeats, 28U);
  EXPECT_EQ(check_of(judge_gray_to_gray(measured), "overshoot").status, Status::fail);
}

TEST(GrayEvidence, SlowRepeatsAtAnotherSampleRateCountInFull) {
  const GrayToGray measured = measured_together({top_pair(18, EdgeShape::lasting(Milliseconds(2)), 1),
                                                 top_pair(2, EdgeShape::lasting(Milliseconds(22)), 2, 16'000)});
  EXPECT_EQ(measured.transitions.at(0).repeats, 20U);
  EXPECT_NEAR(measured.transitions.at(0).time.count(), 4, 0.1);
}

TEST(GrayEvidence, AGlitchThatWouldChangeTheVerdictIsNotLeftOutOfIt) {
  Waveform waveform = top_pair(21, rise_with(0), 1);
  for (std::size_t i = 2800; i < 2850; ++i) waveform.samples[i] += 1;
  const GrayToGray measured = measured_together({waveform});
  EXPECT_EQ(measured.transitions.at(0).spoiled, 1U);
  EXPECT_EQ(check_of(judge_gray_to_gray(measured), "overshoot").status, Status::invalid);
}

TEST(GrayEvidence, OsrttsOwnLevelsAreMeasuredAndNotJudged) {
  Waveform waveform{.sample_rate_hz = 10'000};
  for (const auto& [from, to] : {std::pair{0, 51}, {51, 0}, {51, 153}}) {
    const auto light = [from = from, to = to](Seconds time) {
      return std::lerp(gray_luminance(from, 2.2), gray_luminance(to, 2.2),
                       EdgeShape::lasting(Milliseconds(3.3)).at(time - Milliseconds(14)));
    };
    const std::vector<float> take = record_light(quiet_probe, light, Seconds(0.1));
    waveform.takes.push_back({from, to, waveform.samples.size(), take.size(), Seconds(0.1)});
    waveform.samples.insert(waveform.samples.end(), take.begin(), take.end());
  }
  const GrayToGray measured = measured_together({waveform});
  ASSERT_EQ(measured.other_transitions.size(), 3U) << measured.problem;
  for (const OtherGrayTransition& other : measured.other_transitions)
    EXPECT_NEAR(other.response.time.count(), 3.3, 0.2) << other.id();
  EXPECT_EQ(judge_gray_to_gray(measured).verdict(), Verdict::incomplete);
}

// The overshoot is only just over its tolerance, so that a few more good repeats would hide it.
TEST(GrayEvidence, CopiedOrUnreadableRepeatsNeverTurnAFailIntoAPass) {
  const Waveform good = top_pair(10, rise_with(0), 1);
  const Waveform bad = top_pair(10, rise_with(0.5), 2);
  const GrayToGray alone = measured_together({good, bad});
  ASSERT_EQ(check_of(judge_gray_to_gray(alone), "overshoot").status, Status::fail);
  ASSERT_LT(alone.transitions.at(0).delta_pq, 6.5);
  std::mt19937 random(13);
  for (int trial = 0; trial < 24; ++trial) {
    Waveform added = good;
    added.samples.erase(added.samples.begin(), added.samples.begin() + static_cast<int>(random() % 1000));
    // A copy of the good repeats, in which the recorder also lost the signal now and then.
    for (int dropout = 0; dropout < trial % 4; ++dropout) {
      const auto first = added.samples.begin() + static_cast<int>(random() % (added.samples.size() - 3000));
      std::generate_n(first, random() % 3000, [&] { return 0.01F + static_cast<float>(random() % 100) * 1e-5F; });
    }
    const Result result = judge_gray_to_gray(measured_together({good, bad, added}));
    const Check overshoot = check_of(result, "overshoot");
    EXPECT_TRUE(overshoot.status >= Status::invalid || check_of(result, "recording").status == Status::invalid)
        << trial << ": " << overshoot.value.value_or(0);
  }
}

TEST(GrayEvidence, RepeatedOsrttRowsCountOnce) {
  const std::string rows = osrtt_text(gray_scene(Milliseconds(3), 1, 3), quiet_probe);
  const GrayToGray measured = measured_together({parse_waveform(rows + rows + rows, "raw.csv")});
  ASSERT_EQ(measured.transitions.size(), 64U);
  for (const GrayTransition& transition : measured.transitions) {
    EXPECT_EQ(transition.repeats, 1U) << transition.id();
    EXPECT_EQ(transition.copies, 2U) << transition.id();
  }
}

}  // namespace
}  // namespace screenproof
