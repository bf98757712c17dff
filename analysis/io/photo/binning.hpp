#pragma once

// Averages blocks of a file's pixels into the working planes of a Photo, in linear light.

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "analysis/io/photo/colour_encoding.hpp"
#include "analysis/io/photo/photo.hpp"

namespace screenproof {

// A multiple of `cell`, the smallest block that holds every colour.
int binning_for(PixelSize size, int cell, const PhotoOptions& options);

// Takes a gamma-encoded image row by row, so that it never has to be in memory whole.
class RowBinner {
 public:
  // A pixel is `samples_per_pixel` values up to `white_code`: gray or red, green and blue, then any that are ignored.
  RowBinner(PixelSize size, int samples_per_pixel, int white_code, const PhotoOptions& options);
  RowBinner(PixelSize size, int samples_per_pixel, int white_code, const PhotoOptions& options,
            ColourEncoding encoding);

  void add_row(const std::uint8_t* samples);
  void add_row(const std::uint16_t* samples);
  Photo finish(PhotoFormat format) &&;

 private:
  template <typename Sample>
  void add(const Sample* samples);

  Photo photo_;
  int samples_per_pixel_;
  int clipping_code_;
  std::vector<float> light_of_code_;
  int next_row_ = 0;
  ColourEncoding encoding_;
  std::ptrdiff_t channel_stride_ = 0;  // In `light_of_code_`. Zero where the channels share a curve.
};

// Sensor counts, whose colours and black levels repeat in a tile.
struct SensorData {
  struct Site {
    int channel = 0;  // 0 to 2, or one of the two below.
    int black = 0;
  };
  static constexpr int every_channel = 3;
  static constexpr int no_channel = 4;

  const std::uint16_t* counts = nullptr;
  std::ptrdiff_t row_stride = 0;
  PixelSize size;
  int samples_per_pixel = 1;
  int cell = 1;
  Image<Site> tile;  // Its columns are samples, not pixels.
  int white = 0;
  int linear_limit = 0;  // The count up to which the maker says that it is linear, or 0.
  int left_margin = 0;   // Pixels outside the picture that can be read before `counts`.
  int top_margin = 0;
};

Photo bin_sensor(const SensorData& sensor, const PhotoOptions& options);
// Also gives the highest count in each working pixel.
Photo bin_sensor_with_peaks(const SensorData& sensor, const PhotoOptions& options, Image<std::uint16_t>& peaks);
void mark_clipped(const Image<std::uint16_t>& peaks, int white, Mask& clipped);

}  // namespace screenproof
