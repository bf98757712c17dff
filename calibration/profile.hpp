#pragma once

// What calibration learns about one instrument. A working pixel goes through it in this order:
//
//   signal   0 at the black level and 1 at the white level; bad pixels take their neighbours' mean
//   less the dark frame, straightened by the response curve, divided by the exposure; a bracket is merged here
//   divided by the flat field
//   times the colour matrix, which gives X, Y and Z in cd/m2
//   moved to where a lens without distortion would have put it
//
// An imaging colourimeter's maps take the same path, with their X, Y and Z as the signal and an exposure of 1.

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/colour.hpp"
#include "analysis/core/image.hpp"

namespace screenproof {

using Channels = std::array<Plane, 3>;

struct Instrument {
  bool is_camera = true;  // Otherwise it writes maps, which name no instrument: `model` is then their format.
  std::string make;
  std::string model;
  std::string serial_number;
  std::optional<double> focal_length_mm;
  PixelSize full_size;
  PixelSize working_size;
  bool simulated = false;

  std::string name() const;
};

// The planes are coarse grids of equal cells over the frame, and empty if no dark frame was taken.
struct DarkModel {
  Channels offset;
  Channels per_second;
  double iso = 1;         // Of the dark frames.
  double spot_noise = 0;  // The standard deviation of a small spot's mean signal.
};

// The light that a setting really gives, over what its mark promises.
struct SettingFactor {
  double mark = 0;
  double factor = 1;
};

struct ExposureModel {
  std::array<double, 2> curve{};  // light = s + curve[0] s^2 + curve[1] s^3.
  bool shutter_in_stops = false;  // "1/60" lasts 1/64 s, as on most cameras.
  std::vector<SettingFactor> shutter_s;
  std::vector<SettingFactor> iso;
  std::vector<SettingFactor> f_number;
  double clipping_signal = 1;  // Where the sensor saturates, which can be well short of the stated white level.
};

struct FlatField {
  std::optional<double> f_number;
  Channels response;  // A coarse grid, with 1 in the middle.
};

enum class ColourMethod { luminance_only, four_colour, least_squares };

// How closely the calibrated instrument repeats the reference meter's readings.
struct Accuracy {
  int patches = 0;
  double luminance_error = 0;  // The largest, relative.
  std::optional<double> xy_error;
  bool meets_displayhdr = false;
  bool meets_iec = false;
};

struct Profile {
  Instrument instrument;
  std::string date;  // YYYY-MM-DD.
  DarkModel dark;
  std::vector<int> bad_pixels;  // Working pixels, counted row by row, in rising order.
  ExposureModel exposure;
  std::vector<FlatField> flats;  // One for each aperture.
  double distortion = 0;         // The lens's relative stretch at the frame's corners; negative for barrel.
  ColourMethod colour_method = ColourMethod::luminance_only;
  Matrix3 xyz_from_light{};
  double stray_light = 0;  // What the lens adds to a black spot, as a part of the frame's mean luminance.
  Accuracy accuracy;
  std::vector<std::string> missing_steps;  // Such as "flat-field".
};

}  // namespace screenproof
