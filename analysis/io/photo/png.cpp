#include <png.h>

#include <bit>
#include <fstream>

#include "analysis/core/error.hpp"
#include "analysis/io/photo/binning.hpp"
#include "analysis/io/photo/decoders.hpp"

namespace screenproof {
namespace {

// An interlaced image has to be in memory whole.
constexpr std::size_t max_interlaced_bytes = std::size_t{400} << 20;

// libpng is C, so its errors leave by longjmp, to a frame that owns nothing made after its setjmp.
class PngReader {
 public:
  explicit PngReader(const Path& path) : file_(text_of(path)), stream_(path, std::ios::binary) {
    const auto leave = [](png_structp png, png_const_charp cause) {
      static_cast<PngReader*>(png_get_error_ptr(png))->cause_ = cause;
      png_longjmp(png, 1);
    };
    png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, leave, [](png_structp, png_const_charp) {});
    info_ = png_create_info_struct(png_);
    if (info_ == nullptr) throw std::bad_alloc();
    png_set_read_fn(png_, &stream_, [](png_structp png, png_bytep data, png_size_t size) {
      auto& stream = *static_cast<std::ifstream*>(png_get_io_ptr(png));
      if (!stream.read(reinterpret_cast<char*>(data), static_cast<std::streamsize>(size))) png_error(png, "");
    });
  }
  PngReader(const PngReader&) = delete;
  PngReader& operator=(const PngReader&) = delete;
  ~PngReader() { png_destroy_read_struct(&png_, &info_, nullptr); }

  Photo decode(const PhotoOptions& options) {
    require(read_header());
    check_photo_size(png_get_image_width(png_, info_), png_get_image_height(png_, info_), file_);
    size_ = {static_cast<int>(png_get_image_width(png_, info_)), static_cast<int>(png_get_image_height(png_, info_))};
    require(choose_layout());
    const std::size_t kept_bytes = png_get_rowbytes(png_, info_) * (passes_ > 1 ? size_.height : 1);
    if (kept_bytes > max_interlaced_bytes) throw InputError(file_, "is too large when interlaced. Save it without");
    std::vector<std::uint16_t> rows(kept_bytes / 2 + 1);
    RowBinner binner(size_, png_get_channels(png_, info_), is_wide() ? 65535 : 255, options);
    require(read_rows(reinterpret_cast<png_bytep>(rows.data()), binner));
    return std::move(binner).finish(PhotoFormat::png);
  }

 private:
  bool is_wide() const { return png_get_bit_depth(png_, info_) == 16; }

  void require(bool succeeded) const {
    if (succeeded) return;
    throw InputError(file_, stream_ ? "is a PNG that cannot be decoded: " + cause_ : "is cut short. Copy it again");
  }

  bool read_header() {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_read_info(png_, info_);
    return true;
  }

  bool choose_layout() {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_expand(png_);
    if (std::endian::native == std::endian::little) png_set_swap(png_);
    passes_ = png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    return true;
  }

  bool read_rows(png_bytep rows, RowBinner& binner) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    const std::size_t stride = passes_ > 1 ? png_get_rowbytes(png_, info_) : 0;
    for (int pass = 1; pass <= passes_; ++pass) {
      for (int y = 0; y < size_.height; ++y) {
        png_bytep row = rows + y * stride;
        png_read_row(png_, row, nullptr);
        if (pass < passes_) continue;
        is_wide() ? binner.add_row(reinterpret_cast<const std::uint16_t*>(row)) : binner.add_row(row);
      }
    }
    return true;
  }

  std::string file_;
  std::ifstream stream_;
  std::string cause_;
  png_structp png_ = nullptr;
  png_infop info_ = nullptr;
  PixelSize size_;
  int passes_ = 1;
};

}  // namespace

Photo decode_png(const Path& path, const PhotoOptions& options) { return PngReader(path).decode(options); }

}  // namespace screenproof
