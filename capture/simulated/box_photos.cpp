#include "capture/simulated/box_photos.hpp"

#include <cmath>
#include <random>

#include "capture/simulated/dice.hpp"

namespace screenproof {
namespace {

// Enough for a long exposure that starts anywhere in the second cycle.
constexpr int cycles = 5;

BenchShot shot_of(const BoxScene& scene, double iso, int shot_number) {
  BenchShot shot{.exposure = scene.exposure,
                 .iso = std::round(iso * scene.brightness),
                 .seed = static_cast<unsigned>(shot_number)};
  shot.taken_at += scene.time_between_shots * shot_number;
  if (shot_number % 2 == 1) {
    shot.shake = scene.shake;
    shot.aperture_error = scene.aperture_error;
  }
  return shot;
}

unsigned seed_of(const BoxScene& scene, int shot_number) { return scene.bench.seed * 7919 + shot_number; }

BoxPhoto box_photo(const BoxScene& scene, const std::vector<BoxFrame>& frames, BoxGrid grid, double iso,
                   int shot_number) {
  std::mt19937 random(seed_of(scene, shot_number));
  const Seconds opens(std::uniform_real_distribution<double>(1, 2)(random));
  // A fixed refresh keeps its phase from one shot to the next.
  unsigned timing_seed = scene.bench.seed;
  if (scene.timing.jitter_rms.count() > 0) timing_seed = static_cast<unsigned>(random());
  const BoxExposure exposure = expose_boxes(shown_boxes(frames, grid, scene.timing, timing_seed), grid, scene.drive,
                                            opens, opens + scene.exposure + scene.shutter_error);
  const BenchShot shot = shot_of(scene, iso, shot_number);
  return {photograph(scene.bench, exposure.screen_light_s, shot), exposure.shown, exposure.under_shutter,
          screen_corners(scene.bench, shot)};
}

BenchPanel random_panel(Dice& dice) {
  BenchPanel panel;
  panel.aspect = dice.one_of({16.0 / 9, 16.0 / 9, 16.0 / 9, 1.6, 1.5, 21.0 / 9, 32.0 / 9, 9.0 / 16});
  panel.arc_rad = 0;
  if (panel.aspect > 1.7) panel.arc_rad = dice.sometimes_between(4, 0.3, 0.9);
  panel.contrast = dice.one_of({800.0, 1000.0, 3000.0, 1e6});
  panel.corner_light = dice.between(0.75, 1);
  panel.mura = dice.between(0.003, 0.025);
  panel.corner_radius = 0;
  if (dice.one_in(5)) panel.corner_radius = 0.025;
  panel.has_notch = panel.corner_radius > 0 && dice.one_in(2);
  return panel;
}

BenchLens random_lens(Dice& dice) {
  BenchLens lens;
  lens.fill = dice.between(0.5, 0.9);
  const double slack = 0.92 - lens.fill;
  lens.offset = {dice.within(0.12 * slack), dice.within(0.08 * slack)};
  lens.roll_rad = dice.within(0.25 * slack);
  lens.yaw_rad = dice.within(0.15);
  lens.pitch_rad = dice.within(0.1);
  lens.distortion = dice.between(-0.05, 0.02);
  lens.vignetting = dice.between(0.1, 0.5);
  lens.blur = dice.between(0.0008, 0.003) * lens.fill;
  lens.dust_specks = dice.one_of({0, 3, 10});
  return lens;
}

BenchSensor random_sensor(Dice& dice) {
  using File = BenchSensor::File;
  using Curve = BenchSensor::Curve;
  BenchSensor sensor{.size = {1200, 798}};
  sensor.file = dice.one_of({File::dng, File::dng, File::dng, File::jpeg, File::jpeg, File::png});
  sensor.layout = dice.one_of({SensorLayout::rggb, SensorLayout::bggr, SensorLayout::grbg, SensorLayout::gbrg,
                               SensorLayout::x_trans, SensorLayout::monochrome});
  sensor.curve = dice.one_of({Curve::gamma_2_2, Curve::srgb, Curve::adobe_rgb, Curve::camera});
  sensor.full_well_electrons = dice.one_of({3000.0, 15000.0, 40000.0, 80000.0});
  sensor.sharpening = dice.sometimes_between(2, 0.2, 1);
  sensor.hot_pixels = dice.one_of({0, 10, 100});
  sensor.has_preview = dice.one_in(2);
  sensor.has_exif = !dice.one_in(6);
  return sensor;
}

}  // namespace

BoxPhoto jitter_photo(const BoxScene& scene, const VideoRate& rate, int shot_number) {
  const BoxGrid grid = rate.grid();
  std::vector<BoxFrame> frames;
  for (int i = 0; i < cycles * grid.count(); ++i)
    frames.push_back({grid.zone(i % grid.count()), rate.frame_duration()});
  return box_photo(scene, frames, grid, rate.iso, shot_number);
}

BoxPhoto framedrop_photo(const BoxScene& scene, double rate_hz, std::optional<double> random_min_hz, int shot_number) {
  std::vector<BoxFrame> frames;
  for (int cycle = 0; cycle < cycles; ++cycle) {
    std::vector<BoxFrame> boxes;
    if (random_min_hz) {
      boxes = random_rate_boxes(*random_min_hz, rate_hz, seed_of(scene, shot_number) * cycles + cycle);
    } else {
      boxes = fixed_rate_boxes(rate_hz);
    }
    frames.insert(frames.end(), boxes.begin(), boxes.end());
  }
  BoxScene lined = scene;
  lined.drive.black_lines = true;
  const double iso = framedrop_iso(scene.bench.panel, rate_hz);
  if (random_min_hz) return box_photo(lined, frames, random_box_grid(*random_min_hz, rate_hz), iso, shot_number);
  return box_photo(lined, frames, box_grid(rate_hz), iso, shot_number);
}

double framedrop_iso(const BenchPanel& panel, double rate_hz) {
  // Leakage adds to the boxes, by a third at 360 Hz.
  return 4 * rate_hz / (1 + rate_hz / panel.contrast);
}

std::string flat_photo(const BoxScene& scene, int shot_number) {
  BenchShot shot = shot_of(scene, 100, shot_number);
  shot.shake = {};
  return photograph(scene.bench, Plane({1, 1}, 1.0F / 24), shot);
}

BoxScene random_scene(unsigned seed) {
  Dice dice(seed);
  BoxScene scene;
  scene.bench.seed = seed;
  scene.bench.panel = random_panel(dice);
  scene.bench.lens = random_lens(dice);
  scene.bench.sensor = random_sensor(dice);
  scene.bench.room = {.wall_light = dice.one_of({0.002, 0.012, 0.05, 0.2}),
                      .desk_light = dice.between(0, 0.5),
                      .reflection = dice.sometimes_between(4, 0.005, 0.04),
                      .has_power_lamp = !dice.one_in(4),
                      .has_second_screen = dice.one_in(4)};
  scene.drive = {.black_lines = dice.one_in(5),
                 .seams = dice.one_in(4),
                 .status_text = dice.one_in(4),
                 .response = Milliseconds(dice.sometimes_between(3, 1, 6)),
                 .pwm_hz = dice.sometimes_between(6, 2000, 25000),
                 .halo = dice.sometimes_between(5, 0.01, 0.06)};
  double widest_shutter_error_ms = 4;
  if (dice.one_in(2)) widest_shutter_error_ms = 0.5;
  scene.shutter_error = Milliseconds(dice.within(widest_shutter_error_ms));
  scene.brightness = dice.between(0.65, 1.35);
  if (dice.one_in(3)) scene.shake = {dice.within(0.003), dice.within(0.003)};
  if (dice.one_in(2)) scene.aperture_error = dice.within(0.03);
  scene.drive.shutter_skew = Milliseconds(dice.between(-10, 30));
  return scene;
}

}  // namespace screenproof
