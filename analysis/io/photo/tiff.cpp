#include <algorithm>
#include <fstream>

#include "analysis/io/images/tiff_file.hpp"
#include "analysis/io/photo/binning.hpp"
#include "analysis/io/photo/decoders.hpp"
#include "analysis/io/photo/tiff_directories.hpp"

namespace screenproof {
namespace {

// Strips and tiles are both read as bands of whole rows.
template <typename Sample>
class BandReader {
 public:
  BandReader(const TiffFile& tiff, PixelSize size)
      : tiff_(tiff), size_(size), samples_(tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL)) {
    planes_ = 1;
    if (tiff.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE) planes_ = samples_;
    tiled_ = TIFFIsTiled(tiff.get()) != 0;
    // Interleaved strips can be read a row at a time, however long they are.
    by_row_ = !tiled_ && planes_ == 1;
    std::int64_t width = size.width;
    std::int64_t rows = 1;
    if (tiled_) {
      width = tiff.field<std::uint32_t>(TIFFTAG_TILEWIDTH);
      rows = tiff.field<std::uint32_t>(TIFFTAG_TILELENGTH);
    } else if (!by_row_) {
      rows = std::min<std::int64_t>(tiff.field<std::uint32_t>(TIFFTAG_ROWSPERSTRIP), size.height);
    }
    const double bytes = 1.0 * sizeof(Sample) * samples_ * static_cast<double>(rows) *
                         static_cast<double>(std::max<std::int64_t>(width, size.width));
    if (width < 1 || rows < 1 || bytes > TiffFile::max_buffer_bytes) {
      throw InputError(tiff.name(), "has strips or tiles that are too large. Save it with interleaved channels");
    }
    piece_size_ = {static_cast<int>(width), static_cast<int>(rows)};
    piece_.resize(width * rows * (samples_ / planes_));
    band_.resize(rows * size.width * samples_);
  }

  Photo decode(int white_code, const PhotoOptions& options) {
    RowBinner binner(size_, samples_, white_code, options, encoding());
    for (int top = 0; top < size_.height; top += piece_size_.height) {
      const int rows = std::min(piece_size_.height, size_.height - top);
      for (int plane = 0; plane < planes_; ++plane) {
        for (int left = 0; left < size_.width; left += piece_size_.width) read_piece(left, top, rows, plane);
      }
      for (std::ptrdiff_t y = 0; y < rows; ++y) binner.add_row(&band_[y * size_.width * samples_]);
    }
    return std::move(binner).finish(PhotoFormat::tiff);
  }

 private:
  ColourEncoding encoding() const {
    std::uint32_t bytes = 0;
    const char* profile = nullptr;
    if (TIFFGetField(tiff_.get(), TIFFTAG_ICCPROFILE, &bytes, &profile) == 0) return {};
    return encoding_of_icc_profile({profile, bytes}, tiff_.name());
  }

  void read_piece(int left, int top, int rows, int plane) {
    TIFF* tiff = tiff_.get();
    const auto sample = static_cast<std::uint16_t>(plane);
    const auto bytes = static_cast<tmsize_t>(piece_.size() * sizeof(Sample));
    if (by_row_) {
      if (TIFFScanlineSize(tiff) != bytes || TIFFReadScanline(tiff, band_.data(), top) < 0) throw tiff_.damaged();
      return;
    }
    tmsize_t found = 0;
    if (tiled_) {
      found = TIFFReadEncodedTile(tiff, TIFFComputeTile(tiff, left, top, 0, sample), piece_.data(), bytes);
    } else {
      found = TIFFReadEncodedStrip(tiff, TIFFComputeStrip(tiff, top, sample), piece_.data(), bytes);
    }
    if (found < 0) throw tiff_.damaged();
    const std::ptrdiff_t together = samples_ / planes_;
    const std::ptrdiff_t values = std::min(piece_size_.width, size_.width - left) * together;
    for (std::ptrdiff_t y = 0; y < rows; ++y) {
      const Sample* from = &piece_[y * piece_size_.width * together];
      Sample* to = &band_[(y * size_.width + left) * samples_ + plane];
      for (std::ptrdiff_t i = 0; i < values; ++i) to[i * planes_] = from[i];
    }
  }

  const TiffFile& tiff_;
  PixelSize size_;
  int samples_;
  int planes_ = 1;
  bool tiled_ = false;
  bool by_row_ = false;
  PixelSize piece_size_;
  std::vector<Sample> piece_;
  std::vector<Sample> band_;
};

}  // namespace

std::optional<int> plain_tiff_width(const Path& path) {
  std::ifstream stream(path, std::ios::binary);
  const TiffFile tiff(stream, input_size(path), text_of(path));
  if (tiff.get() == nullptr) return std::nullopt;
  std::uint8_t* dng_version = nullptr;
  const auto photometric = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  const bool hides_more = (tiff.field<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0 ||
                          TIFFGetField(tiff.get(), TIFFTAG_DNGVERSION, &dng_version) != 0 ||
                          tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_OJPEG ||
                          photometric == PHOTOMETRIC_CFA;
  if (hides_more) return std::nullopt;
  // Editors keep thumbnails and pyramids in SubIFDs, and cameras their sensor data.
  if (std::ranges::any_of(read_tiff_directories(stream), &TiffDirectory::holds_sensor_data)) return std::nullopt;
  return static_cast<int>(std::min<std::uint32_t>(tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH), max_photo_pixels));
}

Photo decode_tiff(const Path& path, const PhotoOptions& options) {
  constexpr int most_samples = 8;
  std::ifstream stream(path, std::ios::binary);
  const TiffFile tiff(stream, input_size(path), text_of(path));
  if (tiff.get() == nullptr) throw tiff.damaged();
  const auto width = tiff.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  const auto height = tiff.field<std::uint32_t>(TIFFTAG_IMAGELENGTH);
  check_photo_size(width, height, tiff.name());

  auto photometric = tiff.field<std::uint16_t>(TIFFTAG_PHOTOMETRIC);
  if (photometric == PHOTOMETRIC_YCBCR && tiff.field<std::uint16_t>(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG) {
    TIFFSetField(tiff.get(), TIFFTAG_JPEGCOLORMODE, JPEGCOLORMODE_RGB);
    photometric = PHOTOMETRIC_RGB;
  }
  const int samples = tiff.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const int bits = tiff.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  const bool is_rgb = photometric == PHOTOMETRIC_RGB && samples >= 3 && samples <= most_samples;
  const bool is_gray = photometric == PHOTOMETRIC_MINISBLACK && samples <= 2;  // The second would be alpha.
  const bool known_colours = is_rgb || is_gray;
  if (!known_colours || (bits != 8 && bits != 16) ||
      tiff.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_UINT) {
    throw InputError(tiff.name(), "is a TIFF that is not RGB or gray at 8 or 16 bits. Save it as one of those");
  }
  // libtiff drops a tag that it cannot read, with only a warning.
  if (tiff.has_lost_profile()) {
    throw InputError(tiff.name(), "is cut short or damaged: its colour profile cannot be read. Copy it again");
  }
  const PixelSize size{static_cast<int>(width), static_cast<int>(height)};
  if (bits == 8) return BandReader<std::uint8_t>(tiff, size).decode(255, options);
  return BandReader<std::uint16_t>(tiff, size).decode(65535, options);
}

}  // namespace screenproof
