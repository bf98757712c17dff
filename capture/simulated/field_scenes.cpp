#include "capture/simulated/field_scenes.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "capture/simulated/dice.hpp"

namespace screenproof {
namespace {

using Conditions = std::vector<std::string>;

Tint any_tint(Dice& dice, double limit) { return {1 + dice.within(limit), 1 + dice.within(limit)}; }

void draw_bezel(BenchRoom& room, Dice& dice, Conditions& words) {
  if (dice.one_in(3)) {
    room.bezel = dice.between(0.004, 0.008);
  } else {
    room.bezel = dice.between(0.008, 0.035);
  }
  room.chin = room.bezel + dice.between(0, 0.025);
  room.bezel_light = dice.between(0.002, 0.008) + room.wall_light * dice.between(0.01, 0.06);
  words.push_back(fmt::format("bezel {:.1f}% wide", 100 * room.bezel));
  if (!dice.one_in(10)) return;
  room.bezel_light = dice.between(0.15, 0.7);
  words.push_back(fmt::format("white bezel at {:.2f}", room.bezel_light));
}

void draw_wall(BenchRoom& room, Dice& dice, Conditions& words) {
  if (dice.one_in(2)) {
    room.wall_light = dice.one_of({dice.between(0.1, 0.7), dice.between(0.85, 1.15), dice.between(1.2, 2.5)});
    room.wall_slope = {dice.within(0.3), dice.within(0.3)};
  }
  words.push_back(fmt::format("wall at {:.3f} of the screen", room.wall_light));
  if (dice.one_in(10)) {
    room.bias_light = dice.between(0.4, 2);
    room.bias_reach = dice.between(0.04, 0.15);
    words.push_back(fmt::format("bias light {:.1f}", room.bias_light));
  }
  if (dice.one_in(8)) {
    room.shelves = 2 + dice.below(3);
    words.emplace_back("shelves");
  }
  if (dice.one_in(6)) {
    room.clutter = 30 + dice.below(100);
    words.emplace_back("clutter");
  }
  room.things_light = dice.between(0.5, 2);
  if (dice.one_in(4)) {
    room.wall_tint = any_tint(dice, 0.5);
    room.things_colour = dice.between(0.2, 0.8);
    words.emplace_back("coloured room");
  }
}

void draw_furniture(BenchRoom& room, Dice& dice, Conditions& words) {
  if (dice.one_in(9)) {
    room.desk_gloss = dice.between(0.1, 0.6);
    room.stand_height = 0;
    if (!dice.one_in(2)) room.stand_height = dice.between(0.01, 0.1);
    words.push_back(fmt::format("glossy desk {:.2f}", room.desk_gloss));
  } else if (dice.one_in(9)) {
    room.deck_light = dice.between(0.03, 0.5);
    room.keys_light = 0.01;
    if (!dice.one_in(2)) room.keys_light = dice.between(0.8, 4);
    words.emplace_back("laptop keys");
  }
  room.has_second_screen = room.has_second_screen && dice.one_in(4);
  if (room.has_second_screen) {
    words.emplace_back("second screen");
  } else if (dice.one_in(7)) {
    room.twin = {.side = dice.one_of({-1, 1}),
                 .gap = dice.between(0, 0.03),
                 .lower_by = dice.one_in(2) ? 0 : dice.within(0.06),
                 .light = dice.one_of({dice.between(0.05, 0.5), dice.between(0.6, 1.3), dice.between(3, 20)})};
    if (dice.one_in(3)) room.twin->tint = any_tint(dice, 0.6);
    words.push_back(fmt::format("twin monitor at {:.2f}", room.twin->light));
  }
  if (!dice.one_in(4)) room.reflection = 0;
  if (room.reflection > 0) words.push_back(fmt::format("soft reflection {:.1f}%", 100 * room.reflection));
  if (dice.one_in(10)) {
    room.window = {.centre = {dice.between(0.15, 0.85), dice.between(0.25, 0.65)},
                   .size = {dice.between(0.12, 0.4), dice.between(0.25, 0.6)},
                   .bars = {dice.one_of({-1.0, 0.015}), dice.one_of({-1.0, 0.025})},
                   .light = dice.between(0.005, 0.06),
                   .softness = dice.between(0.002, 0.015)};
    words.push_back(fmt::format("mirrored window {:.1f}%", 100 * room.window->light));
  }
}

void draw_panel(BenchPanel& panel, Dice& dice, Conditions& words) {
  if (dice.one_in(7)) {
    const int blocks = dice.one_of({2, 3, 4, 6, 8, 12});
    const double step = dice.between(0.004, 0.02);
    // The first two are the whole step apart.
    panel.driver_gains = {1 - step / 2, 1 + step / 2};
    for (int i = 2; i < blocks; ++i) panel.driver_gains.push_back(1 + dice.within(step / 2));
    std::rotate(panel.driver_gains.begin(), panel.driver_gains.begin() + dice.below(blocks), panel.driver_gains.end());
    words.push_back(fmt::format("{} driver blocks {:.1f}% apart", blocks, 100 * step));
  }
  if (dice.one_in(10)) {
    panel.bands = dice.between(0.0015, 0.006);
    words.push_back(fmt::format("OLED bands {:.2f}%", 100 * panel.bands));
  }
  if (dice.one_in(10)) {
    panel.dirt = dice.between(0.002, 0.008);
    words.push_back(fmt::format("dirty screen {:.2f}%", 100 * panel.dirt));
  }
  if (dice.one_in(10)) {
    panel.side_falloff = dice.between(0.1, 0.35);
    words.push_back(fmt::format("VA falloff {:.0f}%", 100 * panel.side_falloff));
  }
  if (dice.one_in(12)) panel.contrast = dice.between(400, 700);
  words.push_back(
      fmt::format("aspect {:.2f}, contrast {:.0f}, mura {:.1f}%", panel.aspect, panel.contrast, 100 * panel.mura));
  if (panel.arc_rad > 0) words.emplace_back("curved");
  if (panel.corner_radius > 0) words.emplace_back(panel.has_notch ? "round corners and notch" : "round corners");
}

void draw_drive(PanelDrive& drive, Dice& dice, Conditions& words) {
  if (dice.one_in(12)) {
    drive.pwm_hz = dice.one_in(3) ? dice.one_of({240.0, 480.0, 960.0}) + dice.within(2) : dice.between(200, 1000);
    drive.pwm_duty = dice.between(0.15, 0.95);
    drive.scan_out = Milliseconds(dice.between(4, 16));
    words.push_back(fmt::format("PWM at {:.0f} Hz and {:.0f}% duty", drive.pwm_hz, 100 * drive.pwm_duty));
  }
  drive.large_status_text = drive.status_text && dice.one_in(2);
  if (drive.status_text) words.emplace_back(drive.large_status_text ? "large status text" : "small status text");
  drive.rate_counter = dice.one_in(12);
  if (drive.rate_counter) words.emplace_back("rate counter");
  if (dice.one_in(12)) {
    drive.pointer = Point{dice.between(0.05, 0.95), dice.between(0.05, 0.95)};
    words.emplace_back("pointer");
  }
  if (dice.one_in(12)) {
    drive.shutter_skew = Milliseconds(dice.between(40, 70));
    words.emplace_back("slow readout");
  }
  if (drive.black_lines) words.emplace_back("black lines");
  if (drive.seams) words.emplace_back("seams");
  if (drive.halo > 0) words.push_back(fmt::format("halo {:.0f}%", 100 * drive.halo));
  if (drive.response.count() > 0) words.push_back(fmt::format("response {:.1f} ms", drive.response.count()));
}

void draw_raw_faults(BenchSensor& sensor, Dice& dice, Conditions& words) {
  if (dice.one_in(12)) {
    sensor.black_level_error = dice.one_of({-bench_black_level, -bench_black_level, -496, -240, 120});
    words.push_back(fmt::format("black level stated {:+} counts off", sensor.black_level_error));
  }
  if (dice.one_in(2)) {
    sensor.masked_columns = 24;
    words.emplace_back("masked border");
  }
  if (dice.one_in(8)) {
    sensor.clips_at = dice.between(0.62, 0.95);
    words.push_back(fmt::format("clips at {:.2f} of its white level", sensor.clips_at));
  }
}

void draw_rendering(BenchSensor& sensor, Dice& dice, Conditions& words) {
  constexpr std::array curves{"gamma 2.2", "sRGB curve", "Adobe RGB curve", "camera curve"};
  words.emplace_back(curves.at(static_cast<std::size_t>(sensor.curve)));
  if (dice.one_in(8)) {
    sensor.local_tone = dice.between(0.1, 0.4);
    words.push_back(fmt::format("local tone mapping {:.2f}", sensor.local_tone));
  }
  if (dice.one_in(8)) {
    sensor.clarity = dice.between(0.1, 0.4);
    words.push_back(fmt::format("clarity {:.2f}", sensor.clarity));
  }
}

void draw_camera(PhotoBench& bench, Dice& dice, Conditions& words) {
  BenchSensor& sensor = bench.sensor;
  if (sensor.file == BenchSensor::File::png && !dice.one_in(4)) sensor.file = BenchSensor::File::jpeg;
  words.push_back(file_extension(sensor).substr(1) + fmt::format(", {:.0f} electrons", sensor.full_well_electrons));
  if (sensor.file == BenchSensor::File::dng) {
    draw_raw_faults(sensor, dice, words);
  } else {
    draw_rendering(sensor, dice, words);
  }
  if (dice.one_in(6)) {
    sensor.cast = any_tint(dice, 0.25);
    words.emplace_back("colour cast");
  }
  if (dice.one_in(14)) {
    sensor.stitch = dice.one_of({-1, 1}) * dice.between(0.002, 0.01);
    words.push_back(fmt::format("sensor stitch {:.1f}%", 100 * sensor.stitch));
  }
  if (!dice.one_in(3)) {
    bench.lens.veiling_glare = dice.between(0.001, 0.015);
    bench.lens.flare = dice.between(0.002, 0.012);
    bench.lens.flare_reach = dice.between(0.01, 0.04);
    words.push_back(
        fmt::format("glare {:.1f}%, flare {:.1f}%", 100 * bench.lens.veiling_glare, 100 * bench.lens.flare));
  }
  sensor.has_sub_second_time = !dice.one_in(3);
  if (!sensor.has_exif) words.emplace_back("no EXIF");
}

}  // namespace

FieldScene field_scene(unsigned seed) {
  Dice dice(seed ^ 0xF1E1D000U);
  FieldScene field{random_scene(seed)};
  PhotoBench& bench = field.scene.bench;
  bench.room.stated_at_iso = 100;
  draw_wall(bench.room, dice, field.conditions);
  draw_bezel(bench.room, dice, field.conditions);
  draw_furniture(bench.room, dice, field.conditions);
  draw_panel(bench.panel, dice, field.conditions);
  draw_drive(field.scene.drive, dice, field.conditions);
  draw_camera(bench, dice, field.conditions);
  field.scene.time_between_shots = Seconds(dice.between(1.3, 8));
  if (length(field.scene.shake) > 0) field.conditions.emplace_back("shake");
  return field;
}

}  // namespace screenproof
