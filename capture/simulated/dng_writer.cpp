#include "capture/simulated/dng_writer.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <vector>

#include "analysis/io/images/image_writer.hpp"
#include "analysis/io/photo/exif.hpp"

namespace screenproof {
namespace {

enum Tag : std::uint16_t {
  subfile_type = 254,
  image_width = 256,
  image_length = 257,
  bits_per_sample = 258,
  compression = 259,
  photometric = 262,
  make = 271,
  model = 272,
  strip_offsets = 273,
  orientation = 274,
  samples_per_pixel = 277,
  rows_per_strip = 278,
  strip_byte_counts = 279,
  sub_ifds = 330,
  cfa_size = 33421,
  cfa_pattern = 33422,
  exposure_time = 33434,
  f_number = 33437,
  exif_ifd = 34665,
  iso_speed = 34855,
  date_time_original = 36867,
  focal_length = 37386,
  sub_second_time_original = 37521,
  body_serial_number = 42033,
  dng_version = 50706,
  unique_camera_model = 50708,
  black_level = 50714,
  white_level = 50717,
  colour_matrix = 50721,
  as_shot_neutral = 50728,
  baseline_exposure = 50730,
  active_area = 50829,
};

void put_little_endian(std::string& bytes, std::uint64_t value, int size) {
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i));
}

// One TIFF directory.
class Directory {
 public:
  void bytes(Tag tag, const std::vector<int>& values) { integers(tag, 1, 1, values); }
  void shorts(Tag tag, const std::vector<int>& values) { integers(tag, 3, 2, values); }
  void offset(Tag tag, std::size_t value) { integers(tag, 4, 4, {static_cast<int>(value)}); }
  void text(Tag tag, const std::string& value) { entries_[tag] = {2, value.size() + 1, value + '\0'}; }

  void fractions(Tag tag, const std::vector<double>& values, bool is_signed = false) {
    constexpr int rational = 5;
    constexpr int signed_rational = 10;
    Entry entry{is_signed ? signed_rational : rational, values.size(), ""};
    for (const double value : values) {
      int denominator = 1'000'000;
      if (std::abs(value) >= 1000) denominator = 1;  // Or the numerator would overflow.
      put_little_endian(entry.data, std::lround(value * denominator), 4);
      put_little_endian(entry.data, denominator, 4);
    }
    entries_[tag] = entry;
  }

  // Appends the pixels to the file, and describes them.
  void image(std::string& file, const std::string& data, PixelSize size) {
    offset(image_width, size.width);
    offset(image_length, size.height);
    offset(rows_per_strip, size.height);
    offset(strip_offsets, file.size());
    offset(strip_byte_counts, data.size());
    file += data;
  }

  // Returns where it starts.
  std::size_t append_to(std::string& file) const {
    std::string table;
    put_little_endian(table, entries_.size(), 2);
    for (const auto& [tag, entry] : entries_) {
      put_little_endian(table, tag, 2);
      put_little_endian(table, entry.type, 2);
      put_little_endian(table, entry.count, 4);
      if (entry.data.size() <= 4) {
        table += entry.data + std::string(4 - entry.data.size(), '\0');
        continue;
      }
      file.resize(file.size() + file.size() % 2);
      put_little_endian(table, file.size(), 4);
      file += entry.data;
    }
    put_little_endian(table, 0, 4);
    file.resize(file.size() + file.size() % 2);
    file += table;
    return file.size() - table.size();
  }

 private:
  struct Entry {
    int type = 0;
    std::size_t count = 0;
    std::string data;
  };

  void integers(Tag tag, int type, int size, const std::vector<int>& values) {
    Entry entry{type, values.size(), ""};
    for (const int value : values) put_little_endian(entry.data, value, size);
    entries_[tag] = entry;
  }

  std::map<Tag, Entry> entries_;
};

// ITU-T T.81 annex H, with each sample predicted from the one two to its left, as cameras do it.
class LosslessJpeg {
 public:
  static std::string encode(const Image<std::uint16_t>& counts) {
    LosslessJpeg jpeg;
    jpeg.write_header(counts.size());
    for (int y = 0; y < counts.height(); ++y) {
      for (int x = 0; x < counts.width(); ++x) {
        // From the nearest earlier sample of the same component.
        int predicted = 1 << 15;
        if (x >= 2) {
          predicted = counts(x - 2, y);
        } else if (y > 0) {
          predicted = counts(x, y - 1);
        }
        jpeg.write_difference(static_cast<std::int16_t>(counts(x, y) - predicted));
      }
    }
    jpeg.write_bits(0x7F, 7);
    return jpeg.bytes_ + "\xFF\xD9";
  }

 private:
  // Every size of difference, 0 to 16 bits, has a five-bit code: its own number.
  static constexpr int code_bits = 5;
  static constexpr int sizes = 17;

  void write_header(PixelSize size) {
    const auto put = [&](std::initializer_list<int> values) {
      for (const int value : values) bytes_ += static_cast<char>(value);
    };
    const int pairs = size.width / 2;
    put({0xFF, 0xD8, 0xFF, 0xC3, 0, 14, 16, size.height >> 8, size.height, pairs >> 8, pairs, 2, 0, 0x11, 0, 1, 0x11,
         0});
    put({0xFF, 0xC4, 0, 19 + sizes, 0});
    for (int length = 1; length <= 16; ++length) put({length == code_bits ? sizes : 0});
    for (int bits = 0; bits < sizes; ++bits) put({bits});
    put({0xFF, 0xDA, 0, 10, 2, 0, 0, 1, 0, 1, 0, 0});
  }

  void write_difference(int difference) {
    const int bits = static_cast<int>(std::bit_width(static_cast<unsigned>(std::abs(difference))));
    write_bits(bits, code_bits);
    if (difference < 0) --difference;  // JPEG stores the ones' complement.
    if (bits < 16) write_bits(difference & ((1 << bits) - 1), bits);
  }

  void write_bits(unsigned value, int count) {
    pending_ = pending_ << count | value;
    for (pending_bits_ += count; pending_bits_ >= 8; pending_bits_ -= 8) {
      bytes_ += static_cast<char>(pending_ >> (pending_bits_ - 8));
      if (bytes_.back() == '\xFF') bytes_ += '\0';
    }
  }

  std::string bytes_;
  std::uint32_t pending_ = 0;
  int pending_bits_ = 0;
};

void describe_sensor(const Dng& dng, std::string& file, Directory& raw) {
  constexpr int cfa = 32803;
  constexpr int linear_raw = 34892;
  int samples = 1;
  if (dng.layout == SensorLayout::linear_rgb) samples = 3;
  const bool is_mosaic = samples == 1 && dng.layout != SensorLayout::monochrome;
  const bool compressed = dng.compressed && samples == 1 && dng.counts.width() % 2 == 0;
  std::string data;
  if (compressed) {
    data = LosslessJpeg::encode(dng.counts);
  } else {
    for (const std::uint16_t count : dng.counts.pixels()) put_little_endian(data, count, 2);
  }
  raw.image(file, data, {dng.counts.width() / samples, dng.counts.height()});
  raw.offset(subfile_type, 0);
  constexpr int uncompressed = 1;
  constexpr int lossless_jpeg = 7;
  raw.shorts(compression, {compressed ? lossless_jpeg : uncompressed});
  raw.shorts(photometric, {is_mosaic ? cfa : linear_raw});
  raw.shorts(samples_per_pixel, {samples});
  raw.shorts(bits_per_sample, std::vector<int>(samples, 16));
  raw.shorts(black_level, std::vector<int>(samples, dng.black_level));
  raw.shorts(white_level, std::vector<int>(samples, dng.white_level));
  if (dng.border_columns > 0) {
    raw.shorts(active_area, {0, dng.border_columns, dng.counts.height(), dng.counts.width() / samples});
  }
  if (!is_mosaic) return;
  int period = 2;
  if (dng.layout == SensorLayout::x_trans) period = 6;
  std::vector<int> colours;
  for (int i = 0; i < period * period; ++i) colours.push_back(sensor_colour_at(dng.layout, i % period, i / period));
  raw.shorts(cfa_size, {period, period});
  raw.bytes(cfa_pattern, colours);
}

void describe_preview(const Image<Rgb8>& preview, std::string& file, Directory& first) {
  constexpr int y_cb_cr = 6;
  first.image(file, encode_jpeg(preview, 90), preview.size());
  first.offset(subfile_type, 1);
  first.shorts(compression, {7});
  first.shorts(photometric, {y_cb_cr});
  first.shorts(samples_per_pixel, {3});
  first.shorts(bits_per_sample, {8, 8, 8});
}

Directory exif_directory(const CameraSettings& settings) {
  Directory exif;
  exif.fractions(exposure_time, {settings.exposure.value_or(Seconds(0)).count()});
  if (settings.f_number) exif.fractions(f_number, {*settings.f_number});
  if (settings.focal_length_mm) exif.fractions(focal_length, {*settings.focal_length_mm});
  if (settings.iso) exif.shorts(iso_speed, {static_cast<int>(std::lround(*settings.iso))});
  if (settings.taken_at) exif.text(date_time_original, exif_time_text(*settings.taken_at));
  if (const std::string digits = exif_sub_second_text(settings); !digits.empty()) {
    exif.text(sub_second_time_original, digits);
  }
  if (!settings.serial_number.empty()) exif.text(body_serial_number, settings.serial_number);
  return exif;
}

}  // namespace

int sensor_colour_at(SensorLayout layout, int x, int y) {
  constexpr std::array<std::string_view, 4> bayer{"0112", "2110", "1021", "1201"};
  constexpr std::string_view x_trans = "110112112110201021112110110112021201";
  if (layout == SensorLayout::monochrome) return 1;
  if (layout == SensorLayout::linear_rgb) return x % 3;
  if (layout == SensorLayout::x_trans) return x_trans[y % 6 * 6 + x % 6] - '0';
  return bayer[static_cast<std::size_t>(layout)][y % 2 * 2 + x % 2] - '0';
}

std::string encode_dng(const Dng& dng) {
  std::string file("II*\0\0\0\0\0", 8);
  Directory first;
  if (dng.preview.empty()) {
    describe_sensor(dng, file, first);
  } else {
    Directory raw;
    describe_sensor(dng, file, raw);
    first.offset(sub_ifds, raw.append_to(file));
    describe_preview(dng.preview, file, first);
  }
  first.offset(exif_ifd, exif_directory(dng.settings).append_to(file));
  first.bytes(dng_version, {1, 4, 0, 0});
  first.text(make, dng.settings.make);
  first.text(model, dng.settings.model);
  first.text(unique_camera_model, dng.settings.make + " " + dng.settings.model);
  first.shorts(orientation, {dng.orientation});
  first.fractions(baseline_exposure, {dng.baseline_exposure_stops}, true);
  if (dng.layout != SensorLayout::monochrome) {
    // From XYZ to BT.709, scaled by the sensor's response to gray.
    std::vector<double> matrix{3.2406, -1.5372, -0.4986, -0.9689, 1.8758, 0.0415, 0.0557, -0.2040, 1.0570};
    for (std::size_t i = 0; i < matrix.size(); ++i) matrix[i] *= dng.neutral[i / 3];
    first.fractions(colour_matrix, matrix, true);
    first.fractions(as_shot_neutral, {dng.neutral.begin(), dng.neutral.end()});
  }
  std::string start;
  put_little_endian(start, first.append_to(file), 4);
  return file.replace(4, 4, start);
}

}  // namespace screenproof
