#pragma once

// A spot meter's readings, whichever kind of file they came from.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/colour.hpp"
#include "analysis/core/units.hpp"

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
  bool above = false;  // It was over the meter's range: the true luminance is higher. Zero if the range is not given.
};

struct Readings {
  std::string format;
  std::vector<Reading> rows;
  bool names_patterns = false;
  bool absolute = true;  // False for a .ti3 that is scaled to 100 and does not say from what.
  bool simulated = false;
  std::string instrument;               // The meter's name, if the file gives it.
  std::vector<std::string> empty_rows;  // Those that stand for a reading and give none, as "line 4 (no luminance)".
};

bool is_possible_colour(Chromaticity colour);

// Lower case, with hyphens between words, and with "center" and "gray" for "centre" and "grey".
std::string canonical_name(std::string_view name);

}  // namespace screenproof
