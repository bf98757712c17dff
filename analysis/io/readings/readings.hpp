#pragma once

// Spot readings, from a table:
//
//   pattern,point,Y,x,y,time_s
//   white-patch,center,612.5,0.3127,0.3290,2
//   corner-box,center,<0.001,,,4
//
// or from ArgyllCMS's .ti3.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/colour.hpp"
#include "analysis/core/units.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::size_t max_readings = 100'000;
constexpr std::size_t max_readings_bytes = std::size_t{16} << 20;
// Under this, in cd/m2, a meter's chromaticity may be blank or nonsense, and is then left out.
constexpr double dark_reading_luminance = 1;

struct Reading {
  std::string pattern;  // As canonical_name() gives it, like `point`. Empty if the file does not say.
  std::string point;
  std::optional<double> luminance;     // cd/m2. Missing in a row that only gives the time of an image.
  bool below = false;                  // The meter could not resolve it: the true luminance is lower.
  std::optional<Chromaticity> colour;  // Missing for a luminance meter, and for a black.
  std::optional<Seconds> time;         // Since the pattern appeared.
  std::optional<Vector3> signal;       // The .ti3's red, green and blue, from 0 to 1.
  std::string image;                   // The name, without extension, of the image whose time this row gives.
  std::size_t line = 0;
};

struct Readings {
  std::string format;
  std::vector<Reading> rows;
  bool names_patterns = false;
  bool absolute = true;  // False for a .ti3 that is scaled to 100 and does not say from what.
  bool simulated = false;
};

// A table of luminances alone may as well be a waveform, so it counts only where readings are expected.
enum class ReadingsHint { none, expected };
// `text` is decoded already, and may be only the start of the file.
bool starts_like_readings(std::string_view text, ReadingsHint hint);

// Each gives nothing for content of another kind, and throws an InputError for readings that cannot be read.
std::optional<Readings> read_readings(const Path& path);
// `text` is decoded already.
std::optional<Readings> parse_readings(std::string_view text, const std::string& file);

bool is_possible_colour(Chromaticity colour);

// Lower case, with hyphens between words, and with "center" and "gray" for "centre" and "grey".
std::string canonical_name(std::string_view name);

// An ArgyllCMS .ccmx: corrected XYZ = matrix x the meter's XYZ.
struct MeterCorrection {
  Matrix3 matrix{};
  std::string instrument;
  std::string display;
  InputFile file;
};

std::optional<MeterCorrection> parse_meter_correction(std::string_view text, const std::string& file);
MeterCorrection read_meter_correction(const Path& path);

}  // namespace screenproof
