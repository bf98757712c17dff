#include "analysis/waveform/flicker/flicker.hpp"

#include <gmock/gmock.h>

#include <random>

#include "analysis/waveform/iec/iec_temporal.hpp"
#include "tests/support/paths.hpp"
#include "tests/waveform/recordings.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;
using Finding = FramePeriods::Finding;

constexpr SimulatedProbe usual_probe{.sample_rate_hz = 1000, .volts_per_luminance = 0.012};

Waveform tones(std::vector<FlickerScene::Tone> list, const SimulatedProbe& probe = usual_probe, double seconds = 4,
               const std::string& name = "probe.csv") {
  return recorded(probe, FlickerScene{.leak_per_second = 0, .tones = std::move(list)}.light(), Seconds(seconds), name);
}

TEST(Flicker, AOnePercentSineAt30HzIsMinus46Decibels) {
  EXPECT_NEAR(measure_flicker(tones({{30, 0.01}})).level_db, -46.01, 0.03);
}

TEST(Flicker, AnyToneReadsTrueAtAnySampleRate) {
  std::mt19937 random(1);
  for (const double rate_hz : {256.0, 999.7, 2000.0, 9600.0, 44'100.0}) {
    for (int i = 0; i < 8; ++i) {
      const FlickerScene::Tone tone{std::uniform_real_distribution<double>(3, 61)(random), 0.2};
      const FlickerMeasurement measured = measure_flicker(tones({tone}, {.sample_rate_hz = rate_hz}));
      EXPECT_NEAR(measured.level_db, tone.flicker_db(), 0.15) << tone.hz << " at " << rate_hz;
      EXPECT_NEAR(measured.frequency_hz, tone.hz, 0.02);
    }
  }
}

TEST(Flicker, StrongTonesWhereTheWeightIsSteepDoNotReadHigh) {
  for (const double hz : {59.94, 60.0, 60.25}) {
    const FlickerScene::Tone tone{hz, 0.3};
    EXPECT_NEAR(measure_flicker(tones({tone, {120, 0.2}, {1, 0.02}})).level_db, tone.flicker_db(), 0.15) << hz;
  }
}

TEST(Flicker, CloseTonesEachReadTrue) {
  for (const double apart_hz : {0.15, 0.25, 0.4, 0.7, 1.3}) {
    const FlickerScene::Tone stronger{12.2, 0.01};
    const Waveform pair = tones({stronger, {12.2 + apart_hz, 0.009}}, usual_probe, 20);
    EXPECT_NEAR(measure_flicker(pair).level_db, stronger.flicker_db(), 0.2) << apart_hz;
  }
}

// The mean of ten rectangular windows at 1 kHz, bin by bin.
double plain_fft_db(const std::vector<float>& samples) {
  constexpr std::ptrdiff_t length = 2000;
  double sum_db = 0;
  for (std::ptrdiff_t first = 0; first < 10 * length; first += length) {
    const std::vector<double> window(samples.begin() + first, samples.begin() + first + length);
    const Spectrum bins = fourier_transform(window, length);
    double worst_db = flicker_floor_db;
    for (int bin = 6; bin <= 130; ++bin)
      worst_db = std::max(worst_db, weighted_flicker_db(bin / 2.0, 2 * std::abs(bins[bin] / bins[0])));
    sum_db += worst_db;
  }
  return sum_db / 10;
}

TEST(Flicker, ShiftingTheStartMovesItNoMoreThanAPlainFft) {
  std::mt19937 random(13);
  std::uniform_real_distribution<double> share;
  for (const double cycle_s : {0.49, 0.9, 1.47, 1.98, 2.03, 2.2, 3.2}) {
    const double dip_s = std::lerp(0.05, 0.3, share(random));
    const LightSource light = [=](Seconds time) { return std::fmod(time.count(), cycle_s) < dip_s ? 36.0 : 40.0; };
    std::vector<double> ours;
    std::vector<double> plain;
    for (int start = 0; start < 5; ++start) {
      const Seconds shift(cycle_s * (start + share(random)) / 5);
      const Waveform waveform = recorded(
          usual_probe, [&](Seconds time) { return light(time + shift); }, Seconds(20));
      ours.push_back(measure_flicker(waveform).level_db);
      plain.push_back(plain_fft_db(waveform.samples));
      if (cycle_s > 1.9) {
        EXPECT_NEAR(ours.back(), plain.back(), 0.5) << cycle_s;
      }
    }
    const auto spread = [](const std::vector<double>& levels) {
      return std::ranges::max(levels) - std::ranges::min(levels);
    };
    EXPECT_LE(spread(ours), spread(plain) + 0.5) << cycle_s;
  }
}

TEST(Flicker, AProbesFaultIsNotTheDisplays) {
  const auto problem_of = [](const SimulatedProbe& probe, const PanelRipple& ripple) {
    return measure_flicker(recorded(probe, FlickerScene{.ripple = ripple}.light(), Seconds(6))).problem;
  };
  EXPECT_THAT(problem_of({.dark_volts = 0.002}, {}), "");
  EXPECT_THAT(problem_of({.volts_per_luminance = 0, .dark_volts = 0.002}, {}), HasSubstr("no DC level"));
  EXPECT_THAT(problem_of(usual_probe, {.pwm_hz = 247.3}), HasSubstr("beat"));
  EXPECT_THAT(problem_of(usual_probe, {.pwm_hz = 1010}), HasSubstr("beat"));
  EXPECT_THAT(problem_of({.volts_per_luminance = -0.004, .dark_volts = 0.8}, {.dip_hz = 125}),
              HasSubstr("fall with light"));
  Waveform stalled = tones({{24, 0.01}});
  std::fill(stalled.samples.begin() + 2000, stalled.samples.end(), stalled.samples[2000]);
  EXPECT_THAT(measure_flicker(stalled).problem, HasSubstr("stalled"));
}

TEST(Flicker, ACalibratedProbeMustRead38To42) {
  for (const auto& [luminance, status] :
       {std::pair{37.5, Status::invalid}, {38.0, Status::pass}, {42.0, Status::pass}, {42.5, Status::invalid}}) {
    Waveform waveform = tones(
        {}, {.sample_rate_hz = 1000, .volts_per_luminance = luminance / 40, .noise_volts = 0.02, .range_volts = 100});
    waveform.unit = "cd/m2";
    EXPECT_EQ(check_of(judge_flicker({measure_flicker(waveform)}), "luminance").status, status) << luminance;
  }
}

TEST(FlickerName, WholeWordsNameOneMandate) {
  for (const auto& [name, mandate] : {std::pair{"flicker-23.98hz.csv", "23.976"},
                                      {"Flicker_59_94.csv", "59.94"},
                                      {"flicker-24fps-48hz.csv", ""},
                                      {"mini-led.csv", ""},
                                      {"sinewave-48-144.csv", "sine"},
                                      {"sine-square.csv", ""},
                                      {"2026-03-24 flicker-25-upper-left.csv", "25"}}) {
    EXPECT_EQ(flicker_name_of(name).mandate(), mandate) << name;
  }
}

TEST(FramePeriod, ARecordingIsOnlyThePatternThatItShows) {
  const FrameRateLimits range{48, 144};
  const std::vector<std::pair<FrameTimeline, std::vector<std::string>>> shown{
      {{Seconds(1 / 144.0)}, {}},
      {{Seconds(1 / 48.0)}, {"24", "48", "min"}},
      {{Seconds(1.001 / 48)}, {"23.976", "min"}},
      {{Seconds(1 / 50.0)}, {"25"}},
      {zigzag_timeline(range), {"zigzag"}},
      {zigzag_timeline({90, 144}), {}},
      {sine_timeline({90, 110}), {}},
      {square_timeline(range), {"square"}},
      {random_timeline(range, 1), {"random"}}};
  for (const auto& [frames, fitting] : shown) {
    FlickerMeasurement measured =
        measure_flicker(recorded({.sample_rate_hz = 4000, .volts_per_luminance = 0.012, .noise_volts = 0.00004},
                                 FlickerScene{.frames = frames}.light(), Seconds(8)));
    for (const std::string name : {"23.976", "24", "25", "48", "min", "zigzag", "square", "random"}) {
      measured.name.test = name;
      const bool fits = std::ranges::find(fitting, name) != fitting.end();
      EXPECT_EQ(judge_flicker_in_range({measured}, range).verdict() != Verdict::invalid, fits)
          << name << " from " << frames.size() << " frames, the first at " << 1 / frames[0].count();
    }
  }
}

TEST(Flicker, RemovesTheDarkLevelOfEitherPolarity) {
  for (const double gain : {0.008, -0.008}) {
    const Waveform waveform =
        tones({{30, 0.01}}, {.sample_rate_hz = 1000, .volts_per_luminance = gain, .dark_volts = 0.2});
    EXPECT_NEAR(measure_flicker(waveform, 0.2).level_db, -46.01, 0.05);
  }
}

TEST(Flicker, ABadRecordingIsInvalidWithItsReason) {
  const std::vector<std::pair<SimulatedProbe, std::string>> faults{
      {{.sample_rate_hz = 100}, "sample rate"},
      {{.sample_rate_hz = 2000, .range_volts = 0.1605}, "clipped"},
      {{.range_volts = 0.1}, "flat"},
      {{.ac_coupling = Seconds(0.1)}, "no DC level"}};
  for (const auto& [probe, reason] : faults) {
    const Result result = judge_flicker({measure_flicker(tones({{24, 0.01}}, probe))});
    EXPECT_EQ(result.verdict(), Verdict::invalid) << reason;
    EXPECT_THAT(check_of(result, "recording").message, HasSubstr(reason));
  }
  EXPECT_THAT(measure_flicker(tones({}, usual_probe, 1)).problem, HasSubstr("at least 2 s"));
}

TEST(Flicker, AsksForTenWindowsAndForTheCornersWhenTheyAreDue) {
  const auto at = [](const char* name, double amplitude) {
    return measure_flicker(tones({{20, amplitude}}, usual_probe, 20, name));
  };
  EXPECT_EQ(judge_flicker({at("a.csv", 0.001)}).verdict(), Verdict::pass);
  EXPECT_EQ(check_of(judge_flicker({measure_flicker(tones({}, usual_probe, 19))}), "repeats").status,
            Status::incomplete);
  std::vector<FlickerMeasurement> all{at("a.csv", 0.003), at("a-upper-left.csv", 0.003), at("a_TopRight.csv", 0.003),
                                      at("a bottom left.csv", 0.003), at("b-lower-right.csv", 0.003)};
  EXPECT_EQ(check_of(judge_flicker(all), "positions").status, Status::incomplete);
  all.back() = at("a-lower-right.csv", 0.003);
  EXPECT_EQ(judge_flicker(all).verdict(), Verdict::pass);
  all.back() = at("a-lower-right.csv", 0.005);
  EXPECT_EQ(judge_flicker(all).verdict(), Verdict::fail);
}

FramePeriods periods_of(const FlickerScene& scene, double noise_volts = 0.0001) {
  return measure_flicker(recorded({.sample_rate_hz = 5000, .volts_per_luminance = 0.012, .noise_volts = noise_volts},
                                  scene.light(), Seconds(6)))
      .frames;
}

TEST(FramePeriod, TellsASweepFromAFixedRate) {
  for (const FrameRateLimits limits : {FrameRateLimits{48, 60}, FrameRateLimits{48, 165}}) {
    for (const FrameTimeline& frames : {zigzag_timeline(limits), sine_timeline(limits), square_timeline(limits)}) {
      EXPECT_EQ(periods_of({.frames = frames}).finding, Finding::varies) << limits.max_hz;
    }
  }
  const FlickerScene fixed{.frames = {Seconds(1 / 144.0)}};
  EXPECT_EQ(periods_of(fixed).finding, Finding::fixed);
  EXPECT_NEAR(periods_of(fixed).lowest_hz, 144, 6);
  for (const double noise : {0.0003, 0.0006, 0.001, 0.002, 0.005})
    EXPECT_NE(periods_of(fixed, noise).finding, Finding::varies) << noise;
  EXPECT_EQ(periods_of({.leak_per_second = 0}).finding, Finding::not_visible);
}

TEST(FramePeriod, ASweepAtAFixedRateIsInvalid) {
  const Waveform waveform = recorded({.sample_rate_hz = 2000, .volts_per_luminance = 0.012}, FlickerScene{}.light(),
                                     Seconds(4), "flicker-sine.csv");
  EXPECT_EQ(check_of(judge_flicker({measure_flicker(waveform)}), "variable-refresh").status, Status::invalid);
}

TEST(IecFlicker, WeightsASineByTable2) {
  const Result result = judge_iec_flicker(measure_iec_flicker(tones({{24, 0.05}, {120, 0.3}})));
  EXPECT_NEAR(*check_of(result, "flicker-amplitude").value, 2 * 5 * 0.598, 0.1);
  EXPECT_NEAR(*check_of(result, "flicker-frequency").value, 24, 0.1);
  EXPECT_EQ(judge_iec_flicker(measure_iec_flicker(tones({}, {.sample_rate_hz = 500}))).verdict(), Verdict::invalid);
}

TEST(IecJudder, CountsThePulsesOfBothBars) {
  const ScratchFolder folder;
  const auto bar = [&](bool white, int stumbles) {
    const JudderScene scene{.white_bar = white, .stumbles_per_screen = stumbles};
    const SimulatedProbe probe{.sample_rate_hz = 2000};
    return folder.write(white ? "white.wav" : "black.wav",
                        recording_wav({record_light(probe, scene.light(true), Seconds(9)),
                                       record_light(probe, scene.light(false), Seconds(9))},
                                      2000));
  };
  const JudderOptions options{.screens_per_second = 1 / 3.0};
  const Result result = judge_judder(measure_judder({bar(true, 4), bar(false, 2)}, options), options);
  EXPECT_EQ(result.verdict(), Verdict::measured);
  EXPECT_TRUE(result.simulated);
  EXPECT_NEAR(*check_of(result, "judder").value, 6, 1e-6);
  const Result smooth = judge_judder(measure_judder({bar(true, 0)}, options), options);
  EXPECT_EQ(check_of(smooth, "judder").value, 0);
  EXPECT_EQ(smooth.verdict(), Verdict::incomplete);
}

TEST(IecJudder, AnUpsideDownProbeNeedsItsDarkLevel) {
  const ScratchFolder folder;
  const JudderScene scene{.stumbles_per_screen = 4};
  const SimulatedProbe probe{.sample_rate_hz = 2000, .volts_per_luminance = -0.004, .dark_volts = 0.8};
  const Path file =
      folder.write("judder-white.wav", recording_wav({record_light(probe, scene.light(true), Seconds(3)),
                                                      record_light(probe, scene.light(false), Seconds(3))},
                                                     2000));
  EXPECT_THAT(measure_judder({file})[0].problem, HasSubstr("falls with light"));
  EXPECT_EQ(measure_judder_above({file}, {0.8, 0.8})[0].pulses, 4);
}

TEST(Flicker, ClippingIsSeenUnderAFastRipple) {
  for (const double ripple_hz : {144.0, 480.0}) {
    Waveform waveform = tones({{24, 0.01}, {ripple_hz, 0.3}}, {.sample_rate_hz = 1000});
    EXPECT_EQ(measure_flicker(waveform).problem, "") << ripple_hz;
    for (float& sample : waveform.samples) sample = std::min(sample, 0.16F);
    EXPECT_THAT(measure_flicker(waveform).problem, HasSubstr("clipped")) << ripple_hz;
  }
}

}  // namespace
}  // namespace screenproof
