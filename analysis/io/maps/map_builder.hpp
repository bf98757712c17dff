#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "analysis/core/light_map.hpp"

namespace screenproof {

// How the rows and columns of a file lie on the scene. The flips apply after the transposition.
struct MapOrientation {
  bool transposed = false;
  bool right_to_left = false;
  bool bottom_to_top = false;
};

// Bins a map row by row as it is read, so that a file of any size takes a few megabytes.
class MapBuilder {
 public:
  // `channels` is 1 (Y) or 3 (X, Y, Z). Throws an InputError, naming `file`, for a size past the limits.
  MapBuilder(const std::string& file, std::int64_t width, std::int64_t height, int channels);

  PixelSize full_size() const { return map_.full_size; }
  // Rows come from the top. They hold every channel, interleaved, or else all the rows of each channel come in turn.
  // An infinite value is a saturated pixel.
  void add_row(std::span<const float> row);
  LightMap finish(std::string format, MapOrientation orientation = {});

 private:
  void fold_band(int rows);
  void mark_saturation(Plane& plane, float peak);

  LightMap map_;
  std::vector<Plane> planes_;
  std::array<float, 3> peaks_;  // The highest finite value of each channel.
  int next_row_ = 0;
  std::size_t first_channel_ = 0;
  // For each value of a row, over the rows of the working row that is being gathered.
  std::vector<float> band_sums_;
  std::vector<float> band_peaks_;
};

// Whether the pixels under `level` show a sensor's noise. Those that are exactly zero are left out.
bool is_noisy_below(const Plane& plane, float level);

// From CIE 1931 RGB, stored blue first as the LMK does, to X, Y, Z.
void xyz_from_lmk_colour(std::span<float> row);
// The inverse, for one pixel.
std::array<float, 3> lmk_colour_from_xyz(float x, float y, float z);

}  // namespace screenproof
