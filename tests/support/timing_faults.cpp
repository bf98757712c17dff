#include "tests/support/timing_faults.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

namespace screenproof {
namespace {

double any_refresh_hz(Dice& dice) { return dice.one_of({60.0, 75.0, 100.0, 120.0, 144.0, 165.0, 240.0}); }

// One period of a sine whose largest sample is `peak_ms`.
std::vector<Milliseconds> wave_of_errors(int frames, double peak_ms, Dice& dice) {
  const int start = dice.below(frames);
  std::vector<Milliseconds> errors;
  for (int i = 0; i < frames; ++i) errors.emplace_back(peak_ms * std::cos(2 * std::numbers::pi * (i + start) / frames));
  return errors;
}

std::string draw_repeating_errors(DisplayTiming& timing, int zones, Dice& dice) {
  const int kind = dice.below(3);
  if (kind == 0) {
    const int frames = 2 + dice.below(7);
    const double peak_ms = dice.between(1, 4);
    timing.duration_errors = wave_of_errors(frames, peak_ms, dice);
    return fmt::format("periodic errors of {:.1f} ms over {} frames", peak_ms, frames);
  }
  if (kind == 1) {
    const int frames = dice.one_of({zones, zones / 2, zones / 3, zones * 2 / 3});
    const double peak_ms = dice.between(1, 3);
    timing.duration_errors = wave_of_errors(frames, peak_ms, dice);
    return fmt::format("a swell of {:.1f} ms over {} frames", peak_ms, frames);
  }
  const double error_ms = dice.between(0.76, 0.9);
  const int frames = dice.one_of({2, 2, 3, 4, 5});
  const int late = dice.below(frames);
  timing.duration_errors.resize(frames);
  timing.duration_errors[late] = Milliseconds(error_ms);
  timing.duration_errors[(late + 1) % frames] = Milliseconds(-error_ms);
  return fmt::format("slight errors of {:.2f} ms every {} frames", error_ms, frames);
}

std::string draw_tearing(PanelDrive& drive, const VideoRate& rate, Dice& dice) {
  // A refresh that is near a multiple of the video's rate tears too seldom, or always in one place, to be seen.
  const auto shows = [&](double hz) { return std::abs(std::remainder(hz / rate.hz(), 1)) > 0.19; };
  drive.tearing_hz = any_refresh_hz(dice);
  while (!shows(drive.tearing_hz)) drive.tearing_hz = any_refresh_hz(dice);
  return fmt::format("tearing at {} Hz", drive.tearing_hz);
}

}  // namespace

LostFrames draw_lost_frames(double rate_hz, BoxGrid grid, Dice& dice) {
  // Half of the time, an n that blacks out whole columns.
  int every = 2 + dice.below(grid.count() / 2 - 1);
  if (dice.one_in(2)) {
    every = 2 + dice.below(grid.columns - 1);
    while (grid.columns % every != 0) every = 2 + dice.below(grid.columns - 1);
  } else if (dice.one_in(2)) {
    every = 2 + dice.below(7);
  }
  const bool is_slower = dice.one_in(2);
  const bool keeps_phase = !dice.one_in(3);
  LostFrames lost;
  for (DisplayTiming& timing : lost.timings) {
    const int first = dice.one_of({0, every - 1, dice.below(every), dice.below(every)});
    if (is_slower) {
      timing.fixed_refresh_hz = rate_hz * (every - 1) / every;
      // Each frame comes 1/n of a tick earlier than the last, and the one that crosses a tick is lost.
      timing.tick_phase = (first + 0.5) / every;
    } else {
      timing.lost_every = every;
      timing.first_lost = first;
    }
  }
  if (keeps_phase) lost.timings[1] = lost.timings[0];
  lost.words =
      fmt::format("one frame in {} lost, {}, {}", every, is_slower ? "on a slower panel" : "the one before held",
                  keeps_phase ? "in one phase" : "in any phase");
  return lost;
}

void draw_timing(JitterTrial& trial, bool is_faulty, Dice& dice) {
  enum class Fault { lost, repeating, random, fixed_refresh, late, tearing };
  using enum Fault;
  const BoxGrid grid = trial.rate.grid();
  DisplayTiming timing;
  if (!is_faulty) {
    timing.jitter_rms = Milliseconds(dice.between(0, 0.1));
    trial.timings = {timing, timing};
    return;
  }
  switch (
      dice.one_of({lost, lost, lost, repeating, repeating, repeating, random, random, fixed_refresh, late, tearing})) {
    case lost: {
      const LostFrames frames = draw_lost_frames(trial.rate.hz(), grid, dice);
      trial.timings = frames.timings;
      trial.fault = frames.words;
      return;
    }
    case repeating:
      trial.fault = draw_repeating_errors(timing, grid.count(), dice);
      break;
    case random:
      timing.jitter_rms = Milliseconds(dice.between(0.7, 3));
      trial.fault = fmt::format("random errors of {:.1f} ms rms", timing.jitter_rms.count());
      break;
    case fixed_refresh:
      timing.fixed_refresh_hz = any_refresh_hz(dice);
      trial.fault = fmt::format("a fixed refresh of {} Hz", timing.fixed_refresh_hz);
      break;
    case late:
      for (int i = 0; i < 4; ++i) timing.held_zones[dice.below(grid.count())] = Milliseconds(1 + i);
      trial.fault = "a few late frames";
      break;
    case tearing:
      trial.fault = draw_tearing(trial.scene.drive, trial.rate, dice);
  }
  trial.timings = {timing, timing};
  if (dice.one_in(2)) return;
  // The second photo catches the fault in another phase.
  DisplayTiming& second = trial.timings[1];
  second.tick_phase = dice.between(0.05, 0.95);
  if (std::vector<Milliseconds>& errors = second.duration_errors; !errors.empty())
    std::rotate(errors.begin(), errors.begin() + dice.below(static_cast<int>(errors.size())), errors.end());
}

}  // namespace screenproof
