#pragma once

// A simulated panel, room, lens and sensor. It shares no geometry with the analysis: it traces rays from the
// camera to a flat or curved screen. Lights are parts of what the camera records for a well-exposed screen.

#include <optional>
#include <string>

#include "analysis/core/image.hpp"
#include "analysis/io/photo.hpp"
#include "capture/simulated/dng_writer.hpp"

namespace screenproof {

struct BenchPanel {
  double aspect = 16.0 / 9;
  double arc_rad = 0;          // The angle that a curved screen spans.
  double contrast = 1000;      // White over the leakage of black.
  double corner_light = 0.88;  // Of the centre's.
  double mura = 0.012;         // Rms, as a part of the light.
  double corner_radius = 0;    // In screen heights.
  bool has_notch = false;
};

struct BenchRoom {
  double wall_light = 0.012;
  double desk_light = 0.1;
  double reflection = 0;  // Of a window, in the screen.
  bool has_power_lamp = true;
  bool has_second_screen = false;
};

struct BenchLens {
  double fill = 0.75;  // How much of the frame the screen spans, in the direction that is tighter.
  Point offset;        // Of the screen from the frame's centre, in frame widths.
  double roll_rad = 0.01;
  double yaw_rad = 0.04;
  double pitch_rad = 0.02;
  double distortion = -0.015;  // At the frame's corner; negative for barrel.
  double vignetting = 0.3;     // The light lost at the frame's corner.
  double blur = 0.0014;        // Gaussian sigma, in frame widths.
  double moire = 0;            // Amplitude, as a part of the light.
  int dust_specks = 3;
};

struct BenchSensor {
  enum class File { dng, jpeg, png, tiff };
  enum class Curve { gamma_2_2, srgb, adobe_rgb, camera };
  PixelSize size{900, 600};
  File file = File::dng;
  SensorLayout layout = SensorLayout::rggb;
  Curve curve = Curve::gamma_2_2;  // Of rendered files, and of a DNG's preview.
  double full_well_electrons = 30000;
  double sharpening = 0;
  int hot_pixels = 5;
  bool has_preview = false;  // A DNG with one is recorded darker, as cameras do it.
  bool has_exif = true;
};

struct PhotoBench {
  BenchPanel panel;
  BenchRoom room;
  BenchLens lens;
  BenchSensor sensor;
  unsigned seed = 1;  // Of what stays the same between shots: mura, dust and hot pixels.
};

struct BenchShot {
  Seconds exposure{1};  // As the camera is set. How long the shutter really stayed open is in the screen's light.
  double iso = 100;
  double f_number = 5.6;
  Seconds taken_at{1'767'225'600};
  double aperture_error = 0;  // As a part of the light.
  Point shake;                // In frame widths.
  unsigned seed = 1;          // Of the noise.
};

// ".dng", ".jpg", ".png" or ".tif".
std::string file_extension(const BenchSensor& sensor);

// The bytes of a photo, whose make is "Simulated". `screen_light_s` covers the screen at any resolution, and holds
// each point's linear light, as a part of white, summed over the seconds of the exposure. White for 1/24 s at
// ISO 100 and f/5.6 gives a gray level near 160.
std::string photograph(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot);

// What reaches the sensor, at no more than the sensor's resolution, with 1 at saturation.
Plane optical_image(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot);

}  // namespace screenproof
