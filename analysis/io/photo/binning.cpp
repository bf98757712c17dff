#include "analysis/io/photo/binning.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/parallel.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

// Sensors and JPEG coders both saturate a little short of their nominal white.
constexpr double clipping_part = 0.99;

Photo empty_photo(PixelSize size, int binning) {
  Photo photo;
  photo.full_size = size;
  photo.binning = binning;
  const PixelSize working{std::max(1, size.width / binning), std::max(1, size.height / binning)};
  for (Plane& channel : photo.channels) channel = Plane(working);
  photo.clipped = Mask(working);
  return photo;
}

// Sums the rows of a block first, which is a plain pass over memory that the compiler vectorises. Only those sums,
// one row for each row of the tile, are then sorted by colour.
class SensorRowBinner {
 public:
  SensorRowBinner(const SensorData& sensor, Photo& photo, Image<std::uint16_t>& peaks)
      : sensor_(sensor),
        photo_(photo),
        peaks_(peaks),
        block_samples_(photo.binning * sensor.samples_per_pixel),
        row_samples_(block_samples_ * photo.size().width),
        column_sums_(row_samples_),
        column_peaks_(row_samples_),
        blocks_(photo.size().width) {}

  void bin_row(int y) {
    const int top = y * photo_.binning;
    const int tile_rows = sensor_.tile.height();
    std::fill(column_peaks_.begin(), column_peaks_.end(), 0);
    std::fill(blocks_.begin(), blocks_.end(), Block{});
    for (int phase = 0; phase < std::min(tile_rows, photo_.binning); ++phase) {
      std::fill(column_sums_.begin(), column_sums_.end(), 0);
      int rows = 0;
      for (int row = top + phase; row < top + photo_.binning; row += tile_rows, ++rows) add_row(row);
      sort_by_colour(sensor_.tile.row((top + phase) % tile_rows), rows);
    }
    store(y);
  }

 private:
  struct Block {
    std::array<std::int64_t, SensorData::no_channel + 1> light{};
    std::array<std::int64_t, SensorData::no_channel + 1> range{};
  };

  void add_row(int y) {
    const std::uint16_t* __restrict counts = sensor_.counts + y * sensor_.row_stride;
    std::int32_t* __restrict sums = column_sums_.data();
    std::uint16_t* __restrict peaks = column_peaks_.data();
    for (int x = 0, end = row_samples_; x < end; ++x) {
      sums[x] += counts[x];
      peaks[x] = std::max(peaks[x], counts[x]);
    }
  }

  void sort_by_colour(const SensorData::Site* sites, int rows) {
    const int period = sensor_.tile.width();
    const std::int32_t* sums = column_sums_.data();
    int first_site = 0;
    for (Block& block : blocks_) {
      for (int offset = 0, site = first_site; offset < std::min(period, block_samples_); ++offset) {
        std::int64_t total = 0;
        std::int64_t sites_summed = 0;
        for (int x = offset; x < block_samples_; x += period, sites_summed += rows) total += sums[x];
        block.light[sites[site].channel] += total - sites_summed * sites[site].black;
        block.range[sites[site].channel] += sites_summed * (sensor_.white - sites[site].black);
        if (++site == period) site = 0;
      }
      sums += block_samples_;
      first_site += block_samples_;
      while (first_site >= period) first_site -= period;
    }
  }

  void store(int y) {
    const std::uint16_t* peaks = column_peaks_.data();
    for (int x = 0; x < photo_.size().width; ++x, peaks += block_samples_) {
      const Block& block = blocks_[x];
      for (int channel = 0; channel < 3; ++channel) {
        const int source = block.range[channel] > 0 ? channel : SensorData::every_channel;
        photo_.channels[channel](x, y) = static_cast<float>(block.light[source]) /
                                         static_cast<float>(std::max<std::int64_t>(1, block.range[source]));
      }
      peaks_(x, y) = *std::max_element(peaks, peaks + block_samples_);
    }
  }

  const SensorData& sensor_;
  Photo& photo_;
  Image<std::uint16_t>& peaks_;
  int block_samples_;
  int row_samples_;
  std::vector<std::int32_t> column_sums_;
  std::vector<std::uint16_t> column_peaks_;
  std::vector<Block> blocks_;
};

}  // namespace

int binning_for(PixelSize size, int cell, const PhotoOptions& options) {
  const int wanted = std::max(size.width, size.height) / std::max(1, options.working_side);
  return std::max(1, std::min({std::max(cell, wanted / cell * cell), size.width, size.height}));
}

RowBinner::RowBinner(PixelSize size, int samples_per_pixel, int white_code, const PhotoOptions& options)
    : RowBinner(size, samples_per_pixel, white_code, options, {}) {}

RowBinner::RowBinner(PixelSize size, int samples_per_pixel, int white_code, const PhotoOptions& options,
                     ColourEncoding encoding)
    : photo_(empty_photo(size, binning_for(size, 1, options))),
      samples_per_pixel_(samples_per_pixel),
      clipping_code_(static_cast<int>(std::ceil(white_code * clipping_part))),
      encoding_(std::move(encoding)) {
  const double share = 1.0 / (photo_.binning * photo_.binning);
  if (encoding_.is_gamma_22()) {
    for (int code = 0; code <= white_code; ++code) {
      light_of_code_.push_back(
          static_cast<float>(share * std::pow(1.0 * code / white_code, adaptive_sync_cts.photos.gamma)));
    }
    return;
  }
  channel_stride_ = white_code + 1;
  for (const ToneCurve& curve : encoding_.curves) {
    for (int code = 0; code <= white_code; ++code) {
      light_of_code_.push_back(static_cast<float>(share * curve.light_at(1.0 * code / white_code)));
    }
  }
}

template <typename Sample>
void RowBinner::add(const Sample* samples) {
  const int y = next_row_++ / photo_.binning;
  if (y >= photo_.size().height) return;
  const int step = samples_per_pixel_ >= 3 ? 1 : 0;
  float* red = photo_.channels[0].row(y);
  float* green = photo_.channels[1].row(y);
  float* blue = photo_.channels[2].row(y);
  std::uint8_t* clipped = photo_.clipped.row(y);
  const float* red_light = light_of_code_.data();
  const float* green_light = red_light + channel_stride_;
  const float* blue_light = green_light + channel_stride_;
  for (int x = 0, width = photo_.size().width, binning = photo_.binning; x < width; ++x) {
    int peak = 0;
    for (int i = 0; i < binning; ++i, samples += samples_per_pixel_) {
      red[x] += red_light[samples[0]];
      green[x] += green_light[samples[step]];
      blue[x] += blue_light[samples[2 * step]];
      peak = std::max<int>({peak, samples[0], samples[step], samples[2 * step]});
    }
    if (peak >= clipping_code_) clipped[x] = 1;
  }
}

void RowBinner::add_row(const std::uint8_t* samples) { add(samples); }
void RowBinner::add_row(const std::uint16_t* samples) { add(samples); }

Photo RowBinner::finish(PhotoFormat format) && {
  photo_.format = format;
  photo_.applied_profile = encoding_.source;
  if (encoding_.mix) encoding_.mix(photo_.channels);
  return std::move(photo_);
}

void mark_clipped(const Image<std::uint16_t>& peaks, int white, Mask& clipped) {
  const auto clipping_count = static_cast<std::uint16_t>(white * clipping_part);
  std::ranges::transform(peaks.pixels(), clipped.pixels().begin(),
                         [=](std::uint16_t peak) { return static_cast<std::uint8_t>(peak >= clipping_count); });
}

Photo bin_sensor(const SensorData& sensor, const PhotoOptions& options) {
  Image<std::uint16_t> peaks;
  return bin_sensor_with_peaks(sensor, options, peaks);
}

Photo bin_sensor_with_peaks(const SensorData& sensor, const PhotoOptions& options, Image<std::uint16_t>& peaks) {
  constexpr int rows_per_task = 32;
  Photo photo = empty_photo(sensor.size, binning_for(sensor.size, sensor.cell, options));
  photo.format = PhotoFormat::raw;
  photo.tone_curve_known = true;
  peaks = Image<std::uint16_t>(photo.size());
  const int rows = photo.size().height;
  for_each_in_parallel((rows + rows_per_task - 1) / rows_per_task, [&](std::size_t task) {
    SensorRowBinner binner(sensor, photo, peaks);
    const int first = static_cast<int>(task) * rows_per_task;
    for (int y = first; y < std::min(rows, first + rows_per_task); ++y) binner.bin_row(y);
  });
  mark_clipped(peaks, sensor.white, photo.clipped);
  return photo;
}

}  // namespace screenproof
