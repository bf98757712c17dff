#pragma once

// Whole simulated shots of the jitter and frame-drop tests, with their true answers.

#include <optional>
#include <string>
#include <vector>

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/simulated/box_exposure.hpp"
#include "capture/simulated/photo_bench.hpp"

namespace screenproof {

struct BoxScene {
  PhotoBench bench;
  PanelDrive drive;
  DisplayTiming timing;
  Seconds exposure{1};
  Milliseconds shutter_error{0};  // How much longer the shutter stays open than it says.
  double brightness = 1;          // Of the right ISO.
  Point shake;                    // Of every second shot, in frame widths.
  double aperture_error = 0;      // Of every second shot.
  Seconds time_between_shots{5};
};

struct BoxPhoto {
  std::string bytes;
  std::vector<Milliseconds> shown;  // For each zone.
  std::vector<bool> under_shutter;  // For each zone: whether the shutter opened or closed on it.
  std::array<Point, 4> corners;     // Of the screen, in the file's pixels, clockwise from the top left.
};

// `shot_number` tells shots apart: it sets their time, their noise and where in the cycle they start.
BoxPhoto jitter_photo(const BoxScene& scene, const VideoRate& rate, int shot_number);
BoxPhoto framedrop_photo(const BoxScene& scene, double rate_hz, std::optional<double> random_min_hz, int shot_number);
// What exposes a frame-drop photo well.
double framedrop_iso(const BenchPanel& panel, double rate_hz);
// Plain gray, for `jitter --flat`.
std::string flat_photo(const BoxScene& scene, int shot_number);

// A usable bench with a steady display, drawn from what labs meet.
BoxScene random_scene(unsigned seed);

}  // namespace screenproof
