#include "capture/simulated/display_photo.hpp"

#include <cmath>

#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr Seconds lead_in{0.1};  // So that frames which come late or fade slowly are there too.

BoxFrame box_of(const Frame& frame, const Pattern& pattern) {
  if (frame.patches.empty()) return {{0, 0, 0, 0}, frame.duration, 0};
  const auto [area, colour] = frame.patches.front();
  const double width = pattern.size.width;
  const double height = pattern.size.height;
  const double full_scale = (1 << pattern.signal.bits) - 1;
  return {{area.x / width, area.y / height, (area.x + area.width) / width, (area.y + area.height) / height},
          frame.duration,
          std::pow(colour.green / full_scale, adaptive_sync_cts.photos.gamma)};
}

}  // namespace

std::string photograph_display(const SimulatedDisplay& display, const BoxScene& scene,
                               const SimulatedExposure& exposure) {
  const std::vector<FrameRecord> records =
      display.frames_between(exposure.start - lead_in, exposure.start + exposure.duration + lead_in);
  std::vector<BoxFrame> frames;
  for (const FrameRecord& record : records) {
    frames.push_back(box_of(display.pattern().frame(record.index), display.pattern()));
    frames.back().light *= scene.brightness;
  }
  const BoxGrid whole_screen;
  Seconds opens{0};
  if (!records.empty()) opens = exposure.start - records.front().presented;
  const BoxExposure light = expose_boxes(shown_boxes(frames, whole_screen, scene.timing, exposure.number), whole_screen,
                                         scene.drive, opens, opens + exposure.duration);

  PhotoBench bench = scene.bench;
  bench.sensor.file = exposure.raw ? BenchSensor::File::dng : BenchSensor::File::jpeg;
  BenchShot shot{
      .exposure = exposure.duration, .iso = exposure.iso, .f_number = exposure.f_number, .seed = exposure.number};
  shot.taken_at += exposure.start;
  return photograph(bench, light.screen_light_s, shot);
}

}  // namespace screenproof
