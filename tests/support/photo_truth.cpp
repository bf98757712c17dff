#include "tests/support/photo_truth.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr Milliseconds clearly_good{0.35};
constexpr Milliseconds clearly_bad{0.75};
constexpr std::size_t clearly_many = 5;
// Table 9-2 is 1 ms, which rounding to whole code values brings down to this.
constexpr Milliseconds least_failing_difference{0.7};
// A black column shows against the bezel if they differ by this part of a box's light.
constexpr double least_visible_edge = 0.01;

bool is_lost(Milliseconds shown) { return shown < Milliseconds(1e-6); }

bool is_under_text(const PanelDrive& drive, const ScreenRect& zone) {
  const ScreenRect text = status_text_area(drive);
  return zone.left < text.right && zone.top < text.bottom;
}

// Of the zones of one photo that the shutter left alone, largest first.
std::vector<Milliseconds> frame_errors(const JitterTrial& trial, int photo, bool with_hidden) {
  const BoxGrid grid = trial.rate.grid();
  std::vector<Milliseconds> errors;
  for (int zone = 0; zone < grid.count(); ++zone) {
    if (trial.under_shutter[photo][zone] || (!with_hidden && is_under_text(trial.scene.drive, grid.zone(zone))))
      continue;
    errors.push_back(std::chrono::abs(trial.shown[photo][zone] - trial.rate.frame_duration()));
  }
  std::ranges::sort(errors, std::greater());
  return errors;
}

int lost_in_plain_sight(const PanelDrive& drive, BoxGrid grid, const std::vector<Milliseconds>& shown) {
  int lost = 0;
  for (int zone = 0; zone < grid.count(); ++zone) {
    if (is_lost(shown[zone]) && !is_under_text(drive, grid.zone(zone))) ++lost;
  }
  return lost;
}

// What a light of the room that is stated as 1 comes to, in boxes.
double room_in_boxes(const BoxScene& scene, double rate_hz) {
  return 100 / scene.bench.room.stated_at_iso.value_or(100) * rate_hz / 24;
}

// The largest step that the panel, the room or the sensor puts into the picture, as a part of a box's light.
double largest_fixed_step(const BoxScene& scene, double rate_hz) {
  const PhotoBench& bench = scene.bench;
  const double reflected = std::max(bench.room.reflection, bench.room.window ? bench.room.window->light : 0);
  double step = std::max(std::abs(bench.sensor.stitch), reflected * room_in_boxes(scene, rate_hz));
  // Neighbouring bands differ by this much on one border in twenty.
  step = std::max(step, 2 * std::sqrt(2.0) * bench.panel.bands);
  const std::vector<double>& gains = bench.panel.driver_gains;
  for (std::size_t i = 1; i < gains.size(); ++i) step = std::max(step, std::abs(gains[i] - gains[i - 1]));
  return step;
}

bool hides_an_edge(const BoxScene& scene, double rate_hz, BoxGrid grid, const std::vector<Milliseconds>& shown) {
  const double black = rate_hz / scene.bench.panel.contrast;
  if (std::abs(black - scene.bench.room.bezel_light * room_in_boxes(scene, rate_hz)) > least_visible_edge) return false;
  return std::ranges::any_of(std::array{0, grid.columns - 1}, [&](int column) {
    for (int row = 0; row < grid.rows; ++row) {
      if (!is_lost(shown[row * grid.columns + column])) return false;
    }
    return true;
  });
}

int zones_that_differ(const JitterTrial& trial) {
  int zones = 0;
  // A slow LCD spreads the shutter's error over the box that is fading too.
  const BoxScene& scene = trial.scene;
  if (scene.drive.response > Milliseconds(0) && std::chrono::abs(scene.shutter_error) > 2 * least_failing_difference) {
    return static_cast<int>(std::ranges::count(trial.under_shutter[0], true) +
                            std::ranges::count(trial.under_shutter[1], true));
  }
  for (std::size_t zone = 0; zone < trial.shown[0].size(); ++zone) {
    if (std::chrono::abs(trial.shown[0][zone] - trial.shown[1][zone]) > least_failing_difference) ++zones;
  }
  return zones;
}

// Whether the frames' errors are the same down every column, and no larger than the steps between source drivers.
bool errs_by_whole_columns(const JitterTrial& trial) {
  constexpr double largest_driver_step = 0.06;
  const int columns = trial.rate.grid().columns;
  std::vector<std::optional<Milliseconds>> of_column(columns);
  for (const int photo : {0, 1}) {
    for (std::size_t zone = 0; zone < trial.shown[photo].size(); ++zone) {
      if (trial.under_shutter[photo][zone]) continue;
      std::optional<Milliseconds>& first = of_column[zone % columns];
      if (!first) first = trial.shown[photo][zone];
      if (std::chrono::abs(trial.shown[photo][zone] - *first) > clearly_good) return false;
    }
  }
  for (int column = 1; column < columns; ++column) {
    if (!of_column[column] || !of_column[column - 1]) return false;
    const Milliseconds step = std::chrono::abs(*of_column[column] - *of_column[column - 1]);
    if (step > largest_driver_step * trial.rate.frame_duration()) return false;
  }
  return true;
}

// `deciding_error` is the fifth largest of the worse photo.
std::string doubt_of(const JitterTrial& trial, Company company, Milliseconds deciding_error) {
  const BoxScene& scene = trial.scene;
  const VideoRate& rate = trial.rate;
  const bool is_good = trial.truth == Verdict::pass;
  if (scene.bench.sensor.black_level_error != 0) return "a wrongly stated black level";
  // A photo does not show the backlight's rate, so errors up to the slowest one's pulse could be its doing.
  constexpr Milliseconds longest_pulse{5};
  const bool has_slow_pwm = scene.drive.pwm_hz > 0 && scene.drive.pwm_hz <= 1000;
  const Milliseconds from_pwm = pwm_error(scene.drive, rate.frame_duration());
  if (from_pwm > clearly_good && is_good) return "slow PWM";
  if (has_slow_pwm && !is_good && deciding_error < longest_pulse + adaptive_sync_cts.jitter.tolerance)
    return "slow PWM";
  if (is_good && zones_that_differ(trial) > adaptive_sync_cts.jitter.zones_allowed_over_limit)
    return "a shutter error across borders";
  if (company == Company::in_a_set) return "";
  if (is_good && largest_fixed_step(scene, rate.hz()) * rate.frame_duration() > clearly_good)
    return "fixed steps with no flat";
  if (!is_good && errs_by_whole_columns(trial)) return "errors by whole columns with no flat";
  for (const std::vector<Milliseconds>& shown : trial.shown) {
    if (hides_an_edge(scene, rate.hz(), rate.grid(), shown)) return "a black column that hides an edge";
  }
  return "";
}

}  // namespace

void settle_truth(JitterTrial& trial, Company company) {
  Milliseconds largest{0};
  Milliseconds deciding{0};
  bool is_broken = trial.scene.drive.tearing_hz > 0;
  for (const int photo : {0, 1}) {
    largest = std::max(largest, frame_errors(trial, photo, true).front());
    deciding = std::max(deciding, frame_errors(trial, photo, false).at(clearly_many - 1));
    // One lost frame puts two zones off, which clause 9.5 allows.
    if (lost_in_plain_sight(trial.scene.drive, trial.rate.grid(), trial.shown[photo]) >= 2) {
      is_broken = true;
      deciding = std::max(deciding, trial.rate.frame_duration());
    }
  }
  if (largest <= clearly_good) trial.truth = Verdict::pass;
  if (is_broken || deciding > clearly_bad) trial.truth = Verdict::fail;
  trial.doubt = doubt_of(trial, company, deciding);
}

void settle_truth(FramedropTrial& trial) {
  const BoxScene& scene = trial.scene;
  const BoxGrid grid = grid_of(trial);
  const Milliseconds shortest = Seconds(1 / trial.rate_hz);
  const auto shows_clearly = [&](int zone) {
    const auto near = [&](int offset) { return trial.shown[(zone + offset + grid.count()) % grid.count()]; };
    return near(-1) > 1.9 * shortest && near(1) > 0.9 * shortest;
  };
  if (scene.timing.lost_every > 0 || scene.timing.fixed_refresh_hz > 0) {
    if (lost_in_plain_sight(scene.drive, grid, trial.shown) >= 2) trial.truth = Verdict::fail;
  } else if (scene.timing.dropped_zones.empty()) {
    trial.truth = Verdict::pass;
  } else if (std::ranges::any_of(scene.timing.dropped_zones, shows_clearly)) {
    trial.truth = Verdict::fail;
  }
  if (scene.bench.sensor.black_level_error != 0) trial.doubt = "a wrongly stated black level";
  if (trial.truth == Verdict::pass && pwm_error(scene.drive, shortest) > clearly_good) trial.doubt = "slow PWM";
  if (hides_an_edge(scene, trial.rate_hz, grid, trial.shown)) trial.doubt = "a black column that hides an edge";
}

}  // namespace screenproof
