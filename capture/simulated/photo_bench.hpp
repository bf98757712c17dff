#pragma once

// A simulated panel, room, lens and sensor. It shares no geometry with the analysis: it traces rays from the
// camera to a flat or curved screen. Lights are parts of what the camera records for a well-exposed screen.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/image.hpp"
#include "analysis/io/photo/photo.hpp"
#include "capture/simulated/dng_writer.hpp"

namespace screenproof {

inline bool operator==(Point a, Point b) { return a.x == b.x && a.y == b.y; }

// Red and blue, over green.
struct Tint {
  double red = 1;
  double blue = 1;
  bool operator==(const Tint&) const = default;
};

struct BenchPanel {
  double aspect = 16.0 / 9;
  double arc_rad = 0;          // The angle that a curved screen spans.
  double contrast = 1000;      // White over the leakage of black.
  double corner_light = 0.88;  // Of the centre's.
  double mura = 0.012;         // Rms, as a part of the light.
  double corner_radius = 0;    // In screen heights.
  bool has_notch = false;
  std::vector<double> driver_gains;  // Of equally wide blocks of columns, from the left.
  double bands = 0;                  // Rms of an OLED's narrow upright bands.
  double dirt = 0;                   // Rms of fine blotches: the "dirty screen effect".
  double side_falloff = 0;           // The light that a VA panel loses at its sides, which are seen at an angle.
  bool operator==(const BenchPanel&) const = default;
};

// A window in a glossy screen, in parts of the screen's width and height.
struct MirroredWindow {
  Point centre{0.3, 0.4};
  Point size{0.25, 0.4};
  Point bars{-1, -1};  // The widths of the upright and the level bar between its panes; negative for none.
  double light = 0.02;
  double softness = 0.004;  // The width of its edges.
  bool operator==(const MirroredWindow&) const = default;
};

// A monitor of the same kind beside the one under test. Lengths are in screen widths.
struct TwinMonitor {
  int side = 1;  // 1 for the right, -1 for the left.
  double gap = 0.005;
  double lower_by = 0;
  double light = 1;
  Tint tint;
  bool operator==(const TwinMonitor&) const = default;
};

struct BenchRoom {
  double wall_light = 0.012;
  double desk_light = 0.1;
  double reflection = 0;  // Of a window, in the screen.
  bool has_power_lamp = true;
  bool has_second_screen = false;
  // The room's lights are as stated in a one-second photo at this ISO, and follow the exposure. Without it they are
  // as stated in every photo.
  std::optional<double> stated_at_iso;
  double bezel = 0.018;  // Lengths are in screen widths.
  double chin = 0.036;   // The bezel below the screen.
  double bezel_light = 0.003;
  Tint wall_tint;
  Point wall_slope;         // The part by which the wall brightens over one screen width.
  double bias_light = 0;    // On the wall, from a lamp behind the monitor.
  double bias_reach = 0.1;  // Where it has fallen to half.
  int shelves = 0;
  int clutter = 0;           // The number of loose things.
  double things_light = 1;   // Of the brightest book or loose thing.
  double things_colour = 0;  // How far their tints stray from gray.
  double desk_gloss = 0;     // The part of the screen's light that the desk mirrors.
  double stand_height = 0;   // Between the monitor and its mirror image.
  double deck_light = 0;     // Of a laptop's body around its keys; 0 for no laptop.
  double keys_light = 0;
  std::optional<TwinMonitor> twin;
  std::optional<MirroredWindow> window;
  bool operator==(const BenchRoom&) const = default;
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
  double veiling_glare = 0;   // The part of all light that is spread over the whole frame.
  double flare = 0;           // The part that is spread around its source,
  double flare_reach = 0.02;  // with this Gaussian sigma, in frame widths.
  bool operator==(const BenchLens&) const = default;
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
  Tint cast;                  // What the white balance leaves on gray.
  double stitch = 0;          // How much more the right half of the sensor responds than the left.
  double local_tone = 0;      // How far a rendering evens out large bright and dark areas, from 0 to 1.
  double clarity = 0;         // The contrast that it adds around edges.
  int black_level_error = 0;  // What a DNG states less the truth, in counts.
  double clips_at = 1;        // As a part of the white level that a DNG states.
  int masked_columns = 0;     // Of a DNG, left of the picture: a multiple of 6, so that every mosaic keeps its phase.
  bool has_sub_second_time = false;
};

constexpr int bench_black_level = 1008;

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

// The screen's true corners in the photo's pixels, clockwise from the top left.
std::array<Point, 4> screen_corners(const PhotoBench& bench, const BenchShot& shot);

// What reaches the sensor, at no more than the sensor's resolution, with 1 at saturation: red, green and blue, or
// one plane where all is gray.
std::vector<Plane> optical_colours(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot);
// The green of that.
Plane optical_image(const PhotoBench& bench, const Plane& screen_light_s, const BenchShot& shot);

// A Gaussian blur too wide to be worth working out at every pixel. `sigma` is in image widths.
Plane widely_blurred(const Plane& image, double sigma);

}  // namespace screenproof
