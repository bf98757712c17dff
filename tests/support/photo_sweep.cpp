#include "tests/support/photo_sweep.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "analysis/core/strings.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/simulated/field_scenes.hpp"
#include "tests/support/photo_truth.hpp"
#include "tests/support/timing_faults.hpp"

namespace screenproof {
namespace {

void choose_plain_fault(JitterTrial& trial, std::mt19937& random) {
  constexpr std::array refresh_rates_hz{60.0, 75.0, 120.0, 144.0, 165.0, 240.0};
  DisplayTiming& timing = trial.scene.timing;
  const int zones = trial.rate.grid().count();
  switch (random() % 8) {
    case 0:
    case 1:
      trial.fault = "random jitter";
      timing.jitter_rms = Milliseconds(std::uniform_real_distribution(0.8, 3.0)(random));
      break;
    case 2:
      trial.fault = "fixed refresh";
      timing.fixed_refresh_hz = refresh_rates_hz.at(random() % refresh_rates_hz.size());
      break;
    case 3:
      trial.fault = "late frames";
      for (int i = 0; i < 3; ++i) timing.held_zones[static_cast<int>(random() % zones)] = Milliseconds(1.5 + i);
      break;
    default:
      trial.fault = "steady";
      timing.jitter_rms = Milliseconds(std::uniform_real_distribution(0.0, 0.1)(random));
  }
  trial.timings = {timing, timing};
}

PhotoTrial field_trial(unsigned seed) {
  FieldScene field = field_scene(seed);
  return {.scene = field.scene, .conditions = std::move(field.conditions)};
}

void take_photo(JitterTrial& trial, const VideoRate& rate, int shot_number, const Path& folder) {
  const int which = shot_number % 2;
  BoxScene scene = trial.scene;
  scene.timing = trial.timings[which];
  BoxPhoto photo = jitter_photo(scene, rate, shot_number);
  trial.files[which] = folder / ((which == 0 ? "a" : "b") + file_extension(scene.bench.sensor));
  write_file(trial.files[which], photo.bytes);
  trial.shown[which] = std::move(photo.shown);
  trial.under_shutter[which] = std::move(photo.under_shutter);
  if (which == 0) trial.corners = photo.corners;
}

// A steady pair goes into the folder of a rate that is a fifth off or more.
void misfile_a_pair(std::vector<JitterTrial>& set, std::vector<VideoRate>& true_rates, Dice& dice) {
  const std::size_t pair = dice.below(static_cast<int>(set.size()));
  JitterTrial& trial = set[pair];
  while (std::min(true_rates[pair].hz(), trial.rate.hz()) > 0.801 * std::max(true_rates[pair].hz(), trial.rate.hz()))
    true_rates[pair] = adaptive_sync_cts.jitter.rates.at(dice.below(adaptive_sync_cts.jitter.rates.size()));
  trial.timings = {};
  trial.scene.drive.tearing_hz = 0;
  trial.fault = fmt::format("misfiled: really {} fps", true_rates[pair].name);
}

// Real cameras have pixels to spare. The bench has only those that a box needs, to be quick. `box` is in frame widths.
void enlarge_to_resolve(BenchSensor& sensor, Point box) {
  constexpr Point least_box_cells{4.2, 9.5};
  constexpr int mosaic_period_px = 6;
  double cell_px = 1;
  if (sensor.file == BenchSensor::File::dng) cell_px = 2;
  if (sensor.file == BenchSensor::File::dng && sensor.layout == SensorLayout::x_trans) cell_px = 3;
  const double width_px = cell_px * std::max(least_box_cells.x / box.x, least_box_cells.y / box.y);
  if (width_px <= sensor.size.width) return;
  const int periods = static_cast<int>(std::ceil(width_px / 3 / mosaic_period_px));
  sensor.size = {3 * periods * mosaic_period_px, 2 * periods * mosaic_period_px};
}

void choose_framedrop_rate(FramedropTrial& trial, std::mt19937& random) {
  constexpr std::array rates_hz{48.0,  60.0,  75.0,  100.0, 120.0, 144.0, 144.0,
                                165.0, 180.0, 240.0, 280.0, 360.0, 480.0, 1000.0};
  trial.rate_hz = rates_hz.at(random() % rates_hz.size());
  if (trial.rate_hz > 60 && trial.rate_hz < 400 && random() % 3 == 0) trial.random_min_hz = 48;

  // As an operator would: fill the frame, and defocus less for smaller boxes.
  PhotoBench& bench = trial.scene.bench;
  bench.sensor.size = trial.rate_hz > 200 ? PixelSize{2400, 1596} : PixelSize{1500, 996};
  bench.lens.blur *= std::min(1.0, 10.0 / grid_of(trial).rows);
  const double shortest_over_longest = trial.random_min_hz.value_or(trial.rate_hz) / trial.rate_hz;
  const double narrowest_box = 2 * shortest_over_longest / (1 + shortest_over_longest) / grid_of(trial).columns;
  const double screen_width =
      bench.lens.fill * std::min(1.0, bench.panel.aspect * bench.sensor.size.height / bench.sensor.size.width);
  const double row_height = 1 / (bench.panel.aspect * grid_of(trial).rows);
  enlarge_to_resolve(bench.sensor, Point{narrowest_box, row_height} * screen_width);
  bench.lens.blur = std::min(bench.lens.blur, narrowest_box * screen_width / 6);
  trial.scene.drive.response = std::min(trial.scene.drive.response, Milliseconds(500 / trial.rate_hz));
  trial.scene.shutter_error *= 4;
}

void choose_drops(FramedropTrial& trial, std::mt19937& random) {
  const BoxGrid grid = grid_of(trial);
  int first_row = grid.rows / 4;
  if (trial.scene.drive.large_status_text && grid.rows > 1) ++first_row;
  const unsigned drops = random() % 2 == 0 ? 0 : 1 + random() % 4;
  for (unsigned i = 0; i < drops; ++i) {
    // Clear of the status text and of the right edge, where a box can be out of sight.
    const int row = first_row + static_cast<int>(random() % (grid.rows - first_row));
    const int column = trial.random_min_hz ? 1 + static_cast<int>(random() % (grid.columns / 2))
                                           : static_cast<int>(random() % grid.columns);
    trial.scene.timing.dropped_zones.push_back(row * grid.columns + column);
  }
  if (drops > 0) trial.fault = counted(drops, "dropped frame");
}

void take_photo(FramedropTrial& trial, const Path& folder) {
  BoxPhoto photo = framedrop_photo(trial.scene, trial.rate_hz, trial.random_min_hz, 0);
  trial.file = folder / ("photo" + file_extension(trial.scene.bench.sensor));
  write_file(trial.file, photo.bytes);
  trial.shown = std::move(photo.shown);
  trial.corners = photo.corners;
  settle_truth(trial);
}

}  // namespace

std::string PhotoTrial::in_words() const { return fault + "; " + join(conditions, "; "); }

BoxGrid grid_of(const FramedropTrial& trial) {
  return trial.random_min_hz ? random_box_grid(*trial.random_min_hz, trial.rate_hz) : box_grid(trial.rate_hz);
}

JitterTrial jitter_trial(unsigned seed, const ScratchFolder& folder) {
  std::mt19937 random(seed ^ 0x5EEDU);
  JitterTrial trial{{random_scene(seed)},
                    adaptive_sync_cts.jitter.rates.at(random() % adaptive_sync_cts.jitter.rates.size())};
  choose_plain_fault(trial, random);
  for (const int shot : {0, 1}) take_photo(trial, trial.rate, shot, folder.path());
  settle_truth(trial, Company::alone);
  return trial;
}

JitterTrial field_jitter_trial(unsigned seed, const Path& folder) {
  Dice dice(seed ^ 0x5EED0000U);
  JitterTrial trial{field_trial(seed),
                    adaptive_sync_cts.jitter.rates.at(dice.below(adaptive_sync_cts.jitter.rates.size()))};
  trial.scene.bench.room.stated_at_iso = trial.rate.iso;
  draw_timing(trial, dice.one_in(2), dice);
  for (const int shot : {0, 1}) take_photo(trial, trial.rate, shot, folder);
  settle_truth(trial, Company::alone);
  return trial;
}

std::vector<JitterTrial> field_jitter_set(unsigned seed, const Path& folder) {
  Dice dice(seed ^ 0x5E750000U);
  // Fixed steps are what sets are for, so half of them have some.
  const bool needs_steps = dice.one_in(2);
  const auto any_bench = [&] { return field_trial(dice.below(1'000'000'000)); };
  PhotoTrial bench = any_bench();
  while (needs_steps && bench.scene.bench.panel.driver_gains.empty() && !bench.scene.bench.room.window)
    bench = any_bench();
  bench.scene.bench.room.stated_at_iso = 160;  // Midway through the rates.
  const bool has_faults = !dice.one_in(3);
  std::vector<JitterTrial> set;
  for (const VideoRate& rate : adaptive_sync_cts.jitter.rates) {
    set.push_back({bench, rate});
    draw_timing(set.back(), has_faults && dice.one_in(3), dice);
  }
  std::vector<VideoRate> true_rates(adaptive_sync_cts.jitter.rates.begin(), adaptive_sync_cts.jitter.rates.end());
  // Only the camera's settings let brightness tell the rate.
  if (bench.scene.bench.sensor.has_exif && dice.one_in(3)) misfile_a_pair(set, true_rates, dice);
  // Every second shot may be shaken, and photos from one place are quicker to make in a row.
  for (const int which : {0, 1}) {
    for (std::size_t i = 0; i < set.size(); ++i)
      take_photo(set[i], true_rates[i], 2 * static_cast<int>(i) + which, folder / set[i].rate.name);
  }
  for (std::size_t i = 0; i < set.size(); ++i) {
    if (true_rates[i] == set[i].rate) {
      settle_truth(set[i], Company::in_a_set);
    } else {
      set[i].truth = Verdict::invalid;
    }
  }
  return set;
}

FramedropTrial framedrop_trial(unsigned seed, const ScratchFolder& folder) {
  std::mt19937 random(seed ^ 0xD209U);
  FramedropTrial trial{{random_scene(seed)}};
  choose_framedrop_rate(trial, random);
  trial.scene.drive.pwm_hz *= 4;
  choose_drops(trial, random);
  take_photo(trial, folder.path());
  return trial;
}

FramedropTrial field_framedrop_trial(unsigned seed, const Path& folder) {
  std::mt19937 random(seed ^ 0xD2090000U);
  FramedropTrial trial{field_trial(seed ^ 0x40000000U)};
  choose_framedrop_rate(trial, random);
  BoxScene& scene = trial.scene;
  scene.bench.room.stated_at_iso = framedrop_iso(scene.bench.panel, trial.rate_hz);
  // No backlight pulses more slowly than twice in its panel's frame, and the fast ones are faster on a fast panel.
  const bool is_slow_pwm = scene.drive.scan_out.count() > 0;
  if (!is_slow_pwm) scene.drive.pwm_hz *= 4;
  if (is_slow_pwm && scene.drive.pwm_hz < 2 * trial.rate_hz) {
    scene.drive.pwm_hz = 0;
    std::erase_if(trial.conditions, [](const std::string& words) { return words.starts_with("PWM"); });
  }
  scene.drive.scan_out = std::min(scene.drive.scan_out, Milliseconds(1000 / trial.rate_hz));
  Dice dice(static_cast<unsigned>(random()));
  if (!trial.random_min_hz && dice.one_in(4)) {
    const LostFrames lost = draw_lost_frames(trial.rate_hz, grid_of(trial), dice);
    scene.timing = lost.timings[0];
    trial.fault = lost.words;
  } else {
    choose_drops(trial, random);
  }
  take_photo(trial, folder);
  return trial;
}

std::vector<double> duration_errors_ms(const JitterTrial& trial, const Result& result) {
  std::vector<double> errors;
  const Value::Array& zones = result.fields["zones"].array();
  for (std::size_t zone = 0; zone < zones.size(); ++zone) {
    const Value& durations = zones[zone]["duration_ms"];
    for (std::size_t shot = 0; shot < 2 && !durations.is_null(); ++shot) {
      errors.push_back(durations.array()[shot].number() - trial.shown[shot][zone].count());
    }
  }
  return errors;
}

}  // namespace screenproof
