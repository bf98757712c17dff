#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/photometry/backlight/warm_up.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"
#include "analysis/standards/iec_61747/layout.hpp"
#include "analysis/standards/iec_61747/patterns.hpp"
#include "capture/photometric/sequences.hpp"

namespace screenproof {
namespace {

// The standard sets no time for a reading. This lets a dynamic backlight finish following the pattern.
constexpr Seconds backlight_settling{3};
constexpr Seconds backlight_reading_time = backlight_settling + Seconds(2);
constexpr Seconds probe_moving_time{10};
constexpr Seconds warm_up_interval{60};
constexpr Seconds longest_warm_up = std::chrono::hours(2);
// Under the limit, to leave room for the rounding of the readings on the disk.
constexpr double warm_variation_percent = 0.95 * iec_2016::warm_up_variation_percent;
// Guesses for a camera's first exposure, in cd/m2.
constexpr double typical_white = 300;
constexpr double typical_black = 0.02;
constexpr double typical_gamma = 2.2;

class BacklightSequence {
 public:
  explicit BacklightSequence(PhotometricSession& session) : session_(session) {}

  Stimulus stimulus(const std::string& name) const {
    int percent = 100;
    if (name == "dark-room") percent = 0;
    if (const std::optional<FullScreenLevels> levels = full_screen_levels(name)) {
      percent = std::max({levels->red_percent, levels->green_percent, levels->blue_percent});
    }
    Stimulus shown{.pattern = iec_pattern(name, session_.bench().display.info().size).value(),
                   .brightest = typical_black + typical_white * std::pow(percent / 100.0, typical_gamma)};
    if (name.starts_with("checker")) shown.darkest = typical_black;
    return shown;
  }

  std::vector<RunStep> plan() {
    std::vector<std::string> full_screens{"full-white", "full-red", "full-green", "full-blue"};
    for (const int percent : iec_signal_levels_percent) {
      if (percent == 100) continue;
      for (const char* colour : {"gray", "red", "green", "blue"}) {
        full_screens.push_back(fmt::format("full-{}-{}pct", colour, percent));
      }
    }
    std::vector<std::string> windows;
    for (int window = 1; window <= iec_window_count; ++window) windows.push_back(fmt::format("window-{}", window));
    // The dark room comes first, since it needs the display switched off.
    return {{.name = "dark-room",
             .patterns = {"dark-room"},
             .duration = backlight_reading_time,
             .needs_operator = !session_.bench().display.info().simulated,
             .run = [this] { dark_room(); }},
            {.name = "warm-up",
             .patterns = {"warm-up"},
             .duration = iec_2016::warm_up_duration,
             .run = [this] { warm_up(); }},
            centre_step("full-screens", full_screens),
            centre_step("windows", windows),
            checkerboard_step(3),
            checkerboard_step(5)};
  }

 private:
  void measure(const std::string& pattern) {
    session_.show(stimulus(pattern));
    session_.wait_since_shown(backlight_settling);
    session_.keep(session_.measure());
  }

  RunStep centre_step(std::string name, const std::vector<std::string>& patterns) {
    const auto measure_each = [this, patterns] {
      for (const std::string& pattern : patterns) {
        session_.aim_at_centre();
        measure(pattern);
      }
    };
    return {.name = std::move(name),
            .patterns = patterns,
            .duration = backlight_reading_time * patterns.size(),
            .run = measure_each};
  }

  // Both boards are read in each cell, so that the probe moves once for each.
  RunStep checkerboard_step(int side) {
    const std::string name = fmt::format("checker-{0}x{0}", side);
    const std::vector<std::string> boards{name + "-white", name + "-black"};
    std::vector<LayoutSpot> cells = session_.spots_of(boards[0]);
    if (session_.imaging()) cells.resize(1);
    const auto measure_cells = [this, boards, cells] {
      for (const LayoutSpot& cell : cells) {
        session_.aim(cell);
        for (const std::string& board : boards) measure(board);
      }
    };
    return {.name = name,
            .patterns = boards,
            .duration = (probe_moving_time + backlight_reading_time * boards.size()) * cells.size(),
            .moves_probe = true,
            .run = measure_cells};
  }

  void dark_room() {
    Operator& person = session_.bench().person;
    session_.aim_at_centre();
    session_.show(stimulus("dark-room"));
    if (person.attended()) person.confirm("Switch the display off, so that only the room's reflection is measured.");
    session_.keep(session_.measure());
    if (person.attended()) person.confirm("Switch the display on again.");
  }

  void warm_up() {
    session_.aim_at_centre(iec_2016::warm_up_duration);
    session_.show(stimulus("warm-up"));
    std::vector<TimedLuminance> readings;
    const auto is_warm = [&] {
      const Seconds elapsed = readings.back().time;
      return elapsed >= longest_warm_up ||
             (elapsed >= iec_2016::warm_up_duration &&
              warm_up_variation_percent(readings).value_or(100) <= warm_variation_percent);
    };
    do {
      session_.wait_since_shown(warm_up_interval * readings.size());
      Measurement measurement = session_.measure();
      // Seconds do not matter here, so even a typed reading gets a time.
      if (!measurement.time) measurement.time = session_.since_shown();
      readings.push_back({*measurement.time, PhotometricSession::luminance_at(measurement, "center")});
      session_.keep(measurement);
    } while (!is_warm());
  }

  PhotometricSession& session_;
};

}  // namespace

void run_backlight_sequence(PhotometricBench bench, const Path& folder) {
  RunFolder files(folder, PatternSet::iec, "backlight", bench.display.info().simulated);
  PhotometricSession session(std::move(bench), files, PatternSet::iec);
  BacklightSequence sequence(session);
  session.run([&] { return sequence.plan(); }, sequence.stimulus("full-white"));
}

}  // namespace screenproof
