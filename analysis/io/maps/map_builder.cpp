#include "analysis/io/maps/map_builder.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "analysis/core/colour.hpp"
#include "analysis/core/error.hpp"
#include "analysis/io/maps/map.hpp"

namespace screenproof {
namespace {

// In pixels. A larger map is binned by a whole factor that keeps its longer side at least this, if memory allows.
constexpr int working_side = 900;
constexpr std::int64_t max_working_pixels = 3'300'000;
constexpr float no_peak = std::numeric_limits<float>::lowest();
// Brighter than the sun: some programs write a huge number for an overflow.
constexpr float overflow_level = 1e10F;
constexpr Matrix3 xyz_from_cie_rgb{{{2.7689, 1.7518, 1.1302}, {1, 4.5907, 0.0601}, {0, 0.0565, 5.5943}}};

template <typename Pixel>
void orient(Image<Pixel>& image, MapOrientation orientation) {
  if (!orientation.transposed && !orientation.right_to_left && !orientation.bottom_to_top) return;
  PixelSize size = image.size();
  if (orientation.transposed) std::swap(size.width, size.height);
  Image<Pixel> turned(size);
  for (int y = 0; y < turned.height(); ++y) {
    for (int x = 0; x < turned.width(); ++x) {
      int across = x;
      int down = y;
      if (orientation.right_to_left) across = turned.width() - 1 - x;
      if (orientation.bottom_to_top) down = turned.height() - 1 - y;
      if (orientation.transposed) std::swap(across, down);
      turned(x, y) = image(across, down);
    }
  }
  image = std::move(turned);
}

}  // namespace

// Noise makes two pixels in three a peak or a dip along a row; a drawn or smoothed image has hardly any.
bool is_noisy_below(const Plane& plane, float level) {
  constexpr int row_step = 4;
  constexpr std::size_t fewest_pixels = 200;  // For the share of turns to mean something.
  std::size_t pixels = 0;
  std::size_t turns = 0;
  const auto usable = [&](float value) { return value != 0 && value < level; };
  for (int y = 0; y < plane.height(); y += row_step) {
    const float* row = plane.row(y);
    for (int x = 1; x + 1 < plane.width(); ++x) {
      if (!usable(row[x - 1]) || !usable(row[x]) || !usable(row[x + 1])) continue;
      ++pixels;
      if ((row[x] - row[x - 1]) * (row[x] - row[x + 1]) > 0) ++turns;
    }
  }
  // Pure noise turns at two pixels in three, and a smooth or computed image at hardly any.
  return pixels >= fewest_pixels && turns * 2 > pixels;
}

MapBuilder::MapBuilder(const std::string& file, std::int64_t width, std::int64_t height, int channels)
    : peaks_{no_peak, no_peak, no_peak} {
  if (width < 1 || height < 1) throw InputError(file, fmt::format("gives its size as {} x {} pixels", width, height));
  if (std::max(width, height) > max_map_side || width * height > max_map_pixels) {
    throw InputError(file, fmt::format("is {} x {} pixels, over the limit of {} megapixels or {} pixels a side", width,
                                       height, max_map_pixels / 1'000'000, max_map_side));
  }
  map_.full_size = {static_cast<int>(width), static_cast<int>(height)};
  int& binning = map_.binning;
  binning = std::max(1, static_cast<int>(std::max(width, height)) / working_side);
  while (width * height > max_working_pixels * binning * binning) ++binning;
  const PixelSize working{(map_.full_size.width + binning - 1) / binning,
                          (map_.full_size.height + binning - 1) / binning};
  for (int channel = 0; channel < channels; ++channel) planes_.emplace_back(working);
}

void MapBuilder::add_row(std::span<const float> row) {
  if (next_row_ % map_.binning == 0) {
    band_sums_.assign(row.size(), 0);
    band_peaks_.assign(row.size(), no_peak);
  }
  float* sums = band_sums_.data();
  float* peaks = band_peaks_.data();
  // Selections, not branches, so that the compiler can vectorise the loop.
  for (std::size_t i = 0; i < row.size(); ++i) {
    const float value = row[i];
    const float finite = value < overflow_level ? value : no_peak;
    sums[i] += value >= overflow_level ? std::numeric_limits<float>::infinity() : value;
    peaks[i] = finite > peaks[i] ? finite : peaks[i];
  }
  ++next_row_;
  if (next_row_ % map_.binning == 0 || next_row_ == map_.full_size.height) {
    fold_band((next_row_ - 1) % map_.binning + 1);
  }
  if (next_row_ == map_.full_size.height) {
    next_row_ = 0;
    ++first_channel_;
  }
}

void MapBuilder::fold_band(int rows) {
  const int width = map_.full_size.width;
  const std::size_t stride = band_sums_.size() / width;
  for (std::size_t sample = 0; sample < stride; ++sample) {
    float* binned = planes_.at(first_channel_ + sample).row((next_row_ - 1) / map_.binning);
    float peak = peaks_.at(first_channel_ + sample);
    for (int left = 0; left < width; left += map_.binning) {
      const int right = std::min(left + map_.binning, width);
      float sum = 0;
      for (int x = left; x < right; ++x) {
        sum += band_sums_[x * stride + sample];
        peak = std::max(peak, band_peaks_[x * stride + sample]);
      }
      *binned++ = sum / static_cast<float>(rows * (right - left));
    }
    peaks_.at(first_channel_ + sample) = peak;
  }
}

// Few formats can mark saturation. It still shows, as a level run at the highest value of an otherwise noisy image.
void MapBuilder::mark_saturation(Plane& plane, float peak) {
  constexpr int shortest_run = 8;    // Pixels. Noise does not repeat the peak so often.
  constexpr float rounding = 2e-6F;  // Relative: what binning in floats can lose.
  const float ceiling = peak * (1 - rounding);
  const bool runs_are_clipped = peak > 0 && is_noisy_below(plane, ceiling);
  const auto mark = [&](int first, int last, int y) {
    if (map_.saturated.empty()) map_.saturated = Mask(plane.size());
    std::fill(&map_.saturated(first, y), &map_.saturated(last, y) + 1, 1);
  };
  for (int y = 0; y < plane.height(); ++y) {
    float* row = plane.row(y);
    for (int x = 0, run = 0; x < plane.width(); ++x) {
      if (std::isinf(row[x])) {
        if (row[x] > 0) {
          mark(x, x, y);
          row[x] = std::max(peak, 1.0F);
        } else {
          row[x] = std::numeric_limits<float>::quiet_NaN();
        }
      }
      run = row[x] >= ceiling ? run + 1 : 0;
      if (run >= shortest_run && runs_are_clipped) mark(x + 1 - shortest_run, x, y);
    }
  }
}

LightMap MapBuilder::finish(std::string format, MapOrientation orientation) {
  for (std::size_t channel = 0; channel < planes_.size(); ++channel) {
    mark_saturation(planes_[channel], peaks_.at(channel));
  }
  for (Plane& plane : planes_) orient(plane, orientation);
  orient(map_.saturated, orientation);
  if (orientation.transposed) std::swap(map_.full_size.width, map_.full_size.height);
  const std::size_t luminance = planes_.size() / 2;
  map_.luminance = std::move(planes_[luminance]);
  if (planes_.size() == 3) {
    map_.x = std::move(planes_[0]);
    map_.z = std::move(planes_[2]);
  }
  if (peaks_.at(luminance) > no_peak) map_.max_luminance = peaks_.at(luminance);
  map_.format = std::move(format);
  return std::move(map_);
}

void xyz_from_lmk_colour(std::span<float> row) {
  for (std::size_t i = 0; i + 2 < row.size(); i += 3) {
    const std::array<float, 3> rgb{row[i + 2], row[i + 1], row[i]};
    for (std::size_t channel = 0; channel < 3; ++channel) {
      const Vector3& weights = xyz_from_cie_rgb[channel];
      row[i + channel] = static_cast<float>(weights[0]) * rgb[0] + static_cast<float>(weights[1]) * rgb[1] +
                         static_cast<float>(weights[2]) * rgb[2];
    }
  }
}

std::array<float, 3> lmk_colour_from_xyz(float x, float y, float z) {
  static const Matrix3 cie_rgb_from_xyz = inverse(xyz_from_cie_rgb);
  const Vector3 rgb = multiply(cie_rgb_from_xyz, Vector3{x, y, z});
  return {static_cast<float>(rgb[2]), static_cast<float>(rgb[1]), static_cast<float>(rgb[0])};
}

}  // namespace screenproof
