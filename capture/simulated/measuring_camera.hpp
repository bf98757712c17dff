#pragma once

// A simulated camera that keeps absolute light and colour, with every flaw that calibration has to find: shading,
// its own colour response, a bent response curve, dark current, hot and dead pixels, distortion, stray light,
// noise, and settings that are off their marks. It shares no code with calibration/.

#include <functional>
#include <string>

#include "analysis/core/colour.hpp"
#include "analysis/core/geometry.hpp"
#include "analysis/core/units.hpp"

namespace screenproof {

struct MeasuringCamera {
  std::string serial_number = "0001";
  PixelSize size{720, 480};
  double screen_fill = 0.84;   // The 16:9 screen's width, in frame widths.
  double vignetting = 0.35;    // The light lost at the corners at f/4, in green. Red loses more, and blue less.
  double distortion = -0.03;   // At the corners; negative for barrel.
  double stray_light = 0.002;  // The part of the frame's mean light that falls everywhere.
  // Signal, as a part of saturation, for 1 cd/m2 of BT.2020 red, green and blue, in 1 s at ISO 100 and f/1.
  Matrix3 response{{{0.42, 0.10, 0.02}, {0.10, 0.64, 0.15}, {0.02, 0.12, 0.47}}};
  double compression = 0.05;  // The signal lost at saturation.
  double iso_error = 0.04;    // The gain that each doubling of the ISO falls short by.
  double full_well_electrons = 40000;
  double read_noise = 2.5;    // In counts of 14 bits.
  double black_error = 1.5;   // Counts above the black level that the file states.
  double dark_current = 0.8;  // Counts a second.
  int hot_pixels = 12;
  int dead_pixels = 4;
  double clipping_part = 1;    // Of the stated range: where the sensor really clips.
  double clipping_spread = 0;  // Relative: how much earlier its worst column does.
};

struct MeasuringShot {
  Seconds exposure{1};  // As marked. The shutter runs in whole stops, so "1/60" lasts 1/64 s.
  double iso = 100;
  double f_number = 8;
  unsigned seed = 1;  // Of the noise.
};

// The light from each point, in screen coordinates: beyond 0 to 1 lies the room.
using Scene = std::function<Xyz(Point)>;

// The bytes of a DNG file, whose make is "Simulated".
std::string measuring_photo(const MeasuringCamera& camera, const Scene& scene, const MeasuringShot& shot);

}  // namespace screenproof
