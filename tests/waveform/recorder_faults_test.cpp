// What a recorder, its other channels or a stated value could make of a verdict.

#include <gmock/gmock.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/waveform/flicker/flicker.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"
#include "analysis/waveform/iec/iec_temporal.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"
#include "capture/simulated/probe_folders.hpp"
#include "tests/support/paths.hpp"
#include "tests/waveform/recordings.hpp"

namespace screenproof {
namespace {

using testing::HasSubstr;

constexpr SimulatedProbe flicker_probe{.sample_rate_hz = 1000, .volts_per_luminance = 0.012};
constexpr SimulatedProbe patch_probe{.sample_rate_hz = 1000, .volts_per_luminance = 0.001, .dark_volts = 0.005};

Waveform gray_with(FlickerScene::Tone tone, const SimulatedProbe& probe = flicker_probe,
                   const std::string& name = "a.csv") {
  return recorded(probe, FlickerScene{.leak_per_second = 0, .tones = {tone}}.light(), Seconds(20), name);
}

// Six cycles of the rise-time pattern. `rise` and `fall` go from 0 to 1 with the time since each switch.
Waveform patch_with(const LightSource& rise, const LightSource& fall, const SimulatedProbe& probe = patch_probe) {
  const LightSource light = [&](Seconds time) {
    const Seconds since(std::fmod(time.count(), 5));
    if (time < Seconds(5)) return 0.0;
    if (std::fmod(time.count(), 10) < 5) return 600 * (1 - fall(since));
    return 600 * rise(since);
  };
  return recorded(probe, light, Seconds(62));
}

LightSource edge_of(double time_ms) {
  return [shape = EdgeShape::lasting(Milliseconds(time_ms))](Seconds time) { return shape.at(time); };
}

Check rise_check_of(const Waveform& waveform) { return judge_rise_times(measure_rise_times(waveform), false); }

std::string premises_of(const Result& result) {
  std::string text;
  for (const Premise& premise : result.premises) text += premise.message;
  return text;
}

TEST(SeveralChannels, TheFirstPassesFlickerOnlyIfItIsTheLight) {
  const ScratchFolder folder;
  const auto read = [&](const Waveform& first, const Waveform& second, const WaveformOptions& options = {}) {
    return read_waveform(folder.write("a.wav", recording_wav({first.samples, second.samples}, 1000)), options);
  };
  const Waveform flat = gray_with({24, 0});
  const Waveform good = gray_with({24, 0.0005});
  const Waveform bad = gray_with({24, 0.02});
  EXPECT_THAT(measure_flicker(read(flat, bad)).problem, HasSubstr("no sign of a display"));
  EXPECT_THAT(measure_flicker(read(good, bad)).problem, HasSubstr("flickers more"));
  EXPECT_THAT(measure_iec_flicker(read(flat, bad)).problem, HasSubstr("flickers more"));
  EXPECT_EQ(judge_flicker({measure_flicker(read(good, flat))}).verdict(), Verdict::pass);
  EXPECT_EQ(judge_flicker({measure_flicker(read(good, bad, {.channel = "1"}))}).verdict(), Verdict::pass);
  EXPECT_EQ(judge_flicker({measure_flicker(read(bad, flat))}).verdict(), Verdict::fail);
}

TEST(SeveralChannels, ATriggerIsNotAQuickRise) {
  const ScratchFolder folder;
  const auto check_for = [&](const Waveform& first, const Waveform& second) {
    return rise_check_of(read_waveform(folder.write("a.wav", recording_wav({first.samples, second.samples}, 1000))));
  };
  const Waveform trigger = patch_with(edge_of(0.01), edge_of(0.01));
  EXPECT_THAT(check_for(trigger, patch_with(edge_of(200), edge_of(5))).message, HasSubstr("rises more slowly"));
  EXPECT_THAT(check_for(trigger, patch_with(edge_of(200), edge_of(5), {1000, 0.01})).message, HasSubstr("trigger"));
  EXPECT_EQ(check_for(patch_with(edge_of(60), edge_of(5)), trigger).status, Status::pass);
}

TEST(WhatWasRead, EveryTestCountsTheRowsWithoutASample) {
  Waveform waveform = gray_with({24, 0.01});
  waveform.rows_without_sample = 7;
  for (const Result& result :
       {judge_flicker({measure_flicker(waveform)}), judge_iec_flicker(measure_iec_flicker(waveform)),
        judge_rise_recording(measure_rise_recording(waveform), false),
        judge_gray_to_gray(measure_gray_to_gray({prepare_gray_recording(waveform)}))}) {
    EXPECT_THAT(premises_of(result), HasSubstr("7 rows")) << result.test;
  }
  const ScratchFolder folder;
  const Path file = folder.write("a.csv", recording_csv({waveform.samples, waveform.samples}, 1000) + "end\n");
  EXPECT_THAT(premises_of(judge_judder(measure_judder({file}))), HasSubstr("1 row "));
  EXPECT_THAT(unread_parts_of(read_waveform(file, {.sample_rate_hz = 3000})), HasSubstr("the file gives 1000 Hz"));
}

TEST(WhatWasRead, DecibelsAndNegativeLuminancesAreNotLight) {
  Waveform waveform = gray_with({24, 0.01}, {.sample_rate_hz = 1000, .volts_per_luminance = -0.012});
  waveform.unit = "dBV";
  EXPECT_THAT(measure_flicker(waveform).problem, HasSubstr("linear scale"));
  waveform.unit = "cd/m2";
  EXPECT_THAT(measure_rise_times(waveform).problem, HasSubstr("below zero"));
}

TEST(FlickerRecorder, CoarseStepsNeedNoiseToShowWhatLiesBetween) {
  SimulatedProbe scope{.sample_rate_hz = 1000, .volts_per_luminance = 50.0 / 128 / 40, .noise_volts = 0.001, .bits = 8};
  EXPECT_THAT(measure_flicker(gray_with({24, 0.007}, scope)).problem, HasSubstr("one step"));
  scope.noise_volts = 0.005;
  EXPECT_NEAR(measure_flicker(gray_with({24, 0.007}, scope)).level_db, FlickerScene::Tone({24, 0.007}).flicker_db(),
              0.5);
}

TEST(FlickerRecorder, NoiseHumAndLostSamplesDoNotFailTheDisplay) {
  const SimulatedProbe noisy{.sample_rate_hz = 1000, .volts_per_luminance = 0.012, .noise_volts = 0.04};
  EXPECT_THAT(measure_flicker(gray_with({24, 0}, noisy)).problem, HasSubstr("noise alone"));
  EXPECT_EQ(judge_flicker({measure_flicker(gray_with({24, 0.03}, noisy))}).verdict(), Verdict::fail);
  EXPECT_THAT(measure_flicker(gray_with({50, 0.03}, flicker_probe, "flicker-24.csv")).problem, HasSubstr("mains"));
  EXPECT_EQ(measure_flicker(gray_with({50, 0.03}, flicker_probe, "flicker-25.csv")).problem, "");
  EXPECT_THAT(measure_flicker(gray_with({12, 0.5})).problem, HasSubstr("beats"));
  Waveform lossy = gray_with({24, 0.0005});
  for (std::ptrdiff_t first = 500; first < 19'000; first += 2100) std::fill_n(lossy.samples.begin() + first, 10, 0);
  EXPECT_THAT(measure_flicker(lossy).problem, HasSubstr("exactly zero"));
}

TEST(FlickerRecorder, WarnsOfASteadyLevelAndOfADarkLevelThatMakesTheLight) {
  const auto caution_for = [](double amplitude, double dark) {
    return check_of(judge_flicker({measure_flicker(gray_with({24, amplitude}), dark)}), "probe").message;
  };
  EXPECT_THAT(caution_for(0, 0), HasSubstr("covered or saturated"));
  EXPECT_THAT(caution_for(0.01, 12), HasSubstr("unit and the sign"));
  EXPECT_EQ(caution_for(0.0005, 0.012), "no such check");
}

TEST(FlickerRecorder, APassThatRestsOnQuietWindowsMustHoldWithLongerOnes) {
  const auto check_with_dips_every = [](double cycle_s) {
    const LightSource light = [=](Seconds time) { return std::fmod(time.count() + 1, cycle_s) < 0.08 ? 24.0 : 40.0; };
    return check_of(judge_flicker({measure_flicker(recorded(flicker_probe, light, Seconds(20)))}), "flicker");
  };
  const Check each_cycle = check_with_dips_every(4.1);
  EXPECT_LT(each_cycle.value, -50);
  EXPECT_EQ(each_cycle.status, Status::invalid);
  EXPECT_THAT(each_cycle.message, HasSubstr("5 s windows"));
  const Check twice = check_with_dips_every(8.2);
  EXPECT_EQ(twice.status, Status::warn);
  EXPECT_THAT(twice.message, HasSubstr("quiet windows"));
}

TEST(FlickerRecorder, ASimulatedOledShowsEachPattern) {
  for (const std::string pattern : {"24", "square", "zigzag", "random"}) {
    const SimulatedFiles::File file =
        simulate_flicker({.panel = "oled", .format = "wav"}, pattern, {.min_hz = 48, .max_hz = 144}).files[0];
    const Result result =
        judge_flicker_in_range({measure_flicker(parse_waveform(file.bytes, file.name))}, FrameRateLimits{48, 144});
    EXPECT_EQ(result.verdict(), Verdict::pass) << pattern;
  }
}

TEST(RiseRecorder, ALevelNearZeroMayBeTheLitOne) {
  const auto status_of = [](double rise_ms, double fall_ms, double dark_volts, double lit_volts) {
    const SimulatedProbe probe{.sample_rate_hz = 1000,
                               .volts_per_luminance = (lit_volts - dark_volts) / 600,
                               .dark_volts = dark_volts,
                               .noise_volts = 0.002,
                               .range_volts = 10};
    return rise_check_of(patch_with(edge_of(rise_ms), edge_of(fall_ms), probe)).status;
  };
  EXPECT_EQ(status_of(20, 300, 2, 0.1), Status::invalid);
  EXPECT_EQ(status_of(20, 300, 5, 0.05), Status::invalid);
  EXPECT_EQ(status_of(200, 5, 3.3, 0.05), Status::invalid);
  EXPECT_EQ(status_of(200, 5, 0.02, 2), Status::fail);
  EXPECT_EQ(status_of(20, 5, 0.02, 5), Status::pass);
}

TEST(RiseRecorder, CoarseStepsAreADoubt) {
  const SimulatedProbe scope{
      .sample_rate_hz = 1000, .volts_per_luminance = 50.45 / 128 / 600, .noise_volts = 0.0005, .bits = 8};
  EXPECT_EQ(rise_check_of(patch_with(edge_of(136), edge_of(5), scope)).status, Status::invalid);
  EXPECT_EQ(rise_check_of(patch_with(edge_of(100), edge_of(5), scope)).status, Status::pass);
}

TEST(RiseRecorder, ALateLastStageIsPartOfTheRise) {
  const LightSource staged = [](Seconds time) { return time < Seconds(4.2) ? 0.8 : 1.0; };
  const Check check = rise_check_of(patch_with(staged, edge_of(5)));
  EXPECT_EQ(check.status, Status::fail);
  EXPECT_NEAR(check.value.value_or(0), 4200, 20);
}

TEST(GrayRecorder, AnOvershootThatOutlastsItsHoldCountsInFull) {
  const GrayScene scene = gray_scene(Milliseconds(1), 1, 3);
  const LightSource plain = scene.light();
  const LightSource light = [&](Seconds time) {
    const auto place = std::min(static_cast<std::size_t>(time / scene.hold), scene.walk.size() - 1);
    if (place == 0 || scene.walk[place - 1] != 2 || scene.walk[place] != 5) return plain(time);
    const double fading = std::exp(-std::fmod(time.count(), scene.hold.count()) / 0.12);
    return plain(time) + 0.25 * fading * (plain(time) - scene.luminance(2));
  };
  const GrayToGray measured = measure_gray_to_gray(
      {prepare_gray_recording(recorded({.volts_per_luminance = 0.0025}, light, scene.duration()))});
  const auto found = std::ranges::find(measured.transitions, "63-159", &GrayTransition::id);
  ASSERT_NE(found, measured.transitions.end());
  EXPECT_NEAR(found->overshoot_percent, 24, 1.5);
}

}  // namespace
}  // namespace screenproof
