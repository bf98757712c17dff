#include <libraw/libraw.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>
#include <utility>

#if __has_include(<sys/mman.h>)
#include <sys/mman.h>
#endif

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/photo/binning.hpp"
#include "analysis/io/photo/decoders.hpp"
#include "analysis/io/photo/raw_kinds.hpp"
#include "analysis/io/photo/sensor_levels.hpp"

namespace screenproof {
namespace {

constexpr std::string_view cut_short = "is cut short: part of its sensor data is missing. Copy it from the card again";

// Faulting a sensor's buffer in by small pages takes a quarter of the time of decoding into it.
void ask_for_huge_pages([[maybe_unused]] void* start, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t huge_page = 2 << 20;
  if (std::align(huge_page, huge_page, start, bytes) != nullptr)
    madvise(start, bytes / huge_page * huge_page, MADV_HUGEPAGE);
#endif
}

// Some decoders take a short read for data, and succeed. This counts what they asked for and did not get.
class WatchedFile : public LibRaw_file_datastream {
 public:
  WatchedFile(const Path& path, const libraw_data_t& data) : LibRaw_file_datastream(path.c_str()), data_(data) {}

  int read(void* destination, std::size_t item_size, std::size_t items) override {
    // A decoder's first read is our only turn between LibRaw allocating the buffer and filling it.
    if (data_.rawdata.raw_alloc != nullptr && !std::exchange(has_seen_buffer_, true)) {
      ask_for_huge_pages(data_.rawdata.raw_alloc,
                         sizeof(std::uint16_t) * data_.sizes.raw_width * data_.sizes.raw_height);
    }
    const int found = LibRaw_file_datastream::read(destination, item_size, items);
    missing_bytes += (items - static_cast<std::size_t>(std::max(0, found))) * item_size;
    return found;
  }

  std::size_t missing_bytes = 0;

 private:
  const libraw_data_t& data_;
  bool has_seen_buffer_ = false;
};

class RawReader {
 public:
  explicit RawReader(const Path& path)
      : file_(text_of(path)), raw_(std::make_unique<LibRaw>()), stream_(path, raw_->imgdata) {
    raw_->set_dataerror_handler([](void*, const char*, int) {}, nullptr);
    status_ = raw_->open_datastream(&stream_);
  }

  RawReader(const RawReader&) = delete;
  RawReader& operator=(const RawReader&) = delete;
  ~RawReader() { raw_->recycle_datastream(); }

  bool is_raw() const { return status_ == LIBRAW_SUCCESS; }
  int width() const { return raw_->imgdata.sizes.raw_width; }
  bool is_too_big() const { return status_ == LIBRAW_TOO_BIG; }

  CameraSettings settings() const {
    const libraw_data_t& data = raw_->imgdata;
    const auto positive = [](double value) -> std::optional<double> {
      if (value > 0) return value;
      return std::nullopt;
    };
    CameraSettings settings{.make = data.idata.make, .model = data.idata.model};
    if (data.other.shutter > 0) settings.exposure = Seconds(data.other.shutter);
    settings.iso = positive(data.other.iso_speed);
    settings.f_number = positive(data.other.aperture);
    settings.focal_length_mm = positive(data.other.focal_len);
    if (data.other.timestamp > 0) settings.taken_at = Seconds(data.other.timestamp);
    return settings;
  }

  Orientation orientation() const {
    constexpr std::array<Orientation, 8> from_flip{1, 2, 4, 3, 5, 8, 6, 7};
    return from_flip[raw_->imgdata.sizes.flip & 7];
  }

  std::string preview_jpeg() {
    const libraw_thumbnail_t& thumbnail = raw_->imgdata.thumbnail;
    if (raw_->unpack_thumb() != LIBRAW_SUCCESS || thumbnail.tformat != LIBRAW_THUMBNAIL_JPEG) return {};
    return {thumbnail.thumb, thumbnail.tlength};
  }

  Photo decode(const PhotoOptions& options) {
    check_photo_size(raw_->imgdata.sizes.raw_width, raw_->imgdata.sizes.raw_height, file_);
    check_data_extent();
    unpack();
    Photo photo = bin_sensor_with_true_levels(sensor_data(), white_balance(), options);
    // LibRaw marks a missing BaselineExposure with -999.
    const float stops = raw_->imgdata.color.dng_levels.baseline_exposure;
    if (std::abs(stops) < 16) photo.baseline_gain = std::exp2(stops);
    return photo;
  }

 private:
  std::array<float, 3> white_balance() const {
    const libraw_colordata_t& colour = raw_->imgdata.color;
    // The balance as shot, or else that for daylight.
    const float* balance = colour.pre_mul;
    if (*std::min_element(colour.cam_mul, colour.cam_mul + 3) > 0) balance = colour.cam_mul;
    if (raw_->imgdata.idata.colors == 3 && !raw_->is_fuji_rotated() && *std::min_element(balance, balance + 3) > 0) {
      return {balance[0] / balance[1], 1, balance[2] / balance[1]};
    }
    return {1, 1, 1};
  }

  // The lowest of the colours' limits, or 0. Small RAW sizes are rescaled as they are decoded, and the limits are not.
  int linear_limit() const {
    if (raw_->imgdata.rawdata.raw_image == nullptr && raw_->imgdata.idata.dng_version == 0) return 0;
    int lowest = 0;
    for (const auto limit : raw_->imgdata.color.linear_max) {
      if (limit > 0 && limit <= 65535 && (lowest == 0 || static_cast<int>(limit) < lowest)) {
        lowest = static_cast<int>(limit);
      }
    }
    return lowest;
  }

  void check_data_extent() {
    const unpacker_data_t& data = raw_->get_internal_data_pointer()->unpacker_data;
    if (data.data_offset + data.data_size > stream_.size() || data.data_offset >= stream_.size()) {
      throw InputError(file_, std::string(cut_short));
    }
    std::array<char, 32> start{};
    stream_.seek(data.data_offset, SEEK_SET);
    stream_.read(start.data(), 1, start.size());
    if (contains({start.data(), start.size()}, "CONTACT_INTOPIX")) {
      throw InputError(file_,
                       "is a High Efficiency NEF, which no free decoder reads. Set the camera's RAW recording to "
                       "Lossless compression and retake it");
    }
  }

  void unpack() {
    // Decoders read ahead by a block, and some count an error or two at the very end of good data.
    constexpr std::size_t read_ahead_bytes = 1 << 16;
    constexpr int harmless_errors = 8;
    stream_.missing_bytes = 0;
    const int status = raw_->unpack();
    if (status == LIBRAW_UNSUFFICIENT_MEMORY) throw std::bad_alloc();
    if (status == LIBRAW_IO_ERROR || stream_.missing_bytes > read_ahead_bytes) {
      throw InputError(file_, std::string(cut_short));
    }
    if (status != LIBRAW_SUCCESS) {
      throw InputError(file_, std::string("its sensor data cannot be decoded: ") + LibRaw::strerror(status));
    }
    if (raw_->error_count() > harmless_errors) {
      throw InputError(file_, "its sensor data is damaged. Copy it from the card again");
    }
  }

  SensorData sensor_data() const {
    const libraw_rawdata_t& data = raw_->imgdata.rawdata;
    const libraw_image_sizes_t& sizes = raw_->imgdata.sizes;
    SensorData sensor;
    if (data.raw_image != nullptr) {
      sensor.samples_per_pixel = 1;
      sensor.counts = data.raw_image;
    } else if (data.color3_image != nullptr) {
      sensor.samples_per_pixel = 3;
      sensor.counts = *data.color3_image;
    } else if (data.color4_image != nullptr) {
      sensor.samples_per_pixel = 4;
      sensor.counts = *data.color4_image;
    } else {
      throw InputError(file_, "holds a kind of sensor data that is not supported");
    }
    sensor.row_stride = sizes.raw_pitch / static_cast<std::ptrdiff_t>(sizeof(std::uint16_t));
    sensor.counts +=
        sizes.top_margin * sensor.row_stride + std::ptrdiff_t{sizes.left_margin} * sensor.samples_per_pixel;
    sensor.size = {std::min<int>(sizes.width, sizes.raw_width - sizes.left_margin),
                   std::min<int>(sizes.height, sizes.raw_height - sizes.top_margin)};
    check_photo_size(sensor.size.width, sensor.size.height, file_);
    sensor.white = static_cast<int>(std::min(raw_->imgdata.color.maximum, 65535U));
    sensor.linear_limit = linear_limit();
    sensor.left_margin = sizes.left_margin;
    sensor.top_margin = sizes.top_margin;
    describe_tile(sensor);
    for (const SensorData::Site& site : sensor.tile.pixels()) {
      if (site.black >= sensor.white) throw InputError(file_, "is damaged: its black level is not below its white");
    }
    return sensor;
  }

  // The colour filter array, in pixels along each side.
  struct FilterArray {
    int period = 1;  // After which it repeats.
    int cell = 1;    // Of the smallest block that holds every colour.
  };

  static FilterArray filter_array(unsigned filters) {
    constexpr unsigned x_trans_filters = 9;  // LibRaw's code for it.
    if (filters == x_trans_filters) return {.period = 6, .cell = 3};
    const bool is_bayer = filters == (filters & 0xFFU) * 0x01010101U;
    if (is_bayer) return {.period = 2, .cell = 2};
    return {.period = 16, .cell = 4};
  }

  void describe_tile(SensorData& sensor) const {
    constexpr unsigned longest_black_pattern = 16;
    const libraw_iparams_t& camera = raw_->imgdata.idata;
    const libraw_colordata_t& colour = raw_->imgdata.color;
    const bool is_mosaic = camera.filters != 0 && sensor.samples_per_pixel == 1;
    FilterArray array;
    if (is_mosaic) array = filter_array(camera.filters);
    sensor.cell = array.cell;
    // Four-colour and diagonal sensors are read as gray.
    const bool is_rgb = camera.colors == 3 && !raw_->is_fuji_rotated() && (is_mosaic || sensor.samples_per_pixel > 1);

    const unsigned black_rows = colour.cblack[4];
    const unsigned black_columns = colour.cblack[5];
    const bool has_pattern = black_rows > 0 && black_columns > 0;
    const auto repeat = [&](unsigned side) {
      if (!has_pattern || side > longest_black_pattern) return array.period;
      return std::lcm(array.period, static_cast<int>(side));
    };
    sensor.tile = Image<SensorData::Site>({repeat(black_columns) * sensor.samples_per_pixel, repeat(black_rows)});
    for (int y = 0; y < sensor.tile.height(); ++y) {
      for (int x = 0; x < sensor.tile.width(); ++x) {
        const int column = x / sensor.samples_per_pixel;
        int index = x % sensor.samples_per_pixel;
        if (is_mosaic) index = raw_->COLOR(y, column) & 3;
        unsigned pattern = 0;
        if (has_pattern) pattern = colour.cblack[6 + y % black_rows * black_columns + column % black_columns];
        SensorData::Site& site = sensor.tile(x, y);
        site.black = static_cast<int>(std::min(colour.black + colour.cblack[index] + pattern, 65535U));
        constexpr int second_green = 3;
        if (!is_mosaic && index >= camera.colors) {
          site.channel = SensorData::no_channel;
        } else if (!is_rgb) {
          site.channel = SensorData::every_channel;
        } else if (index == second_green) {
          site.channel = 1;
        } else {
          site.channel = index;
        }
      }
    }
  }

  std::string file_;
  std::unique_ptr<LibRaw> raw_;
  WatchedFile stream_;
  int status_ = LIBRAW_SUCCESS;
};

}  // namespace

int linked_libraw_release() { return LibRaw::versionNumber() >> 8; }

std::optional<RawFile> decode_raw(const Path& path, const PhotoOptions& options, bool wants_preview) {
  if (const std::optional<std::string> kind = undecodable_raw_kind(path, linked_libraw_release())) {
    throw InputError(text_of(path), *kind);
  }
  if (dng_lacks_sensor_data(path)) throw InputError(text_of(path), std::string(cut_short));
  RawReader reader(path);
  if (reader.is_too_big()) throw InputError(text_of(path), "is too large: the limit is 300 megapixels");
  if (!reader.is_raw()) return std::nullopt;
  RawFile file{.photo = reader.decode(options), .orientation = reader.orientation()};
  file.photo.settings = reader.settings();
  if (wants_preview) file.preview_jpeg = reader.preview_jpeg();
  return file;
}

std::optional<RawHeader> read_raw_header(const Path& path) {
  const RawReader reader(path);
  if (!reader.is_raw()) return std::nullopt;
  return RawHeader{reader.settings(), reader.width()};
}

}  // namespace screenproof
