#include <png.h>
#include <zlib.h>

#include <bit>
#include <fstream>

#include "analysis/core/error.hpp"
#include "analysis/io/photo/binning.hpp"
#include "analysis/io/photo/decoders.hpp"

namespace screenproof {
namespace {

// An interlaced image has to be in memory whole.
constexpr std::size_t max_interlaced_bytes = std::size_t{400} << 20;

// libpng drops these on doubts of its own, and does not know cICP. So it hands them over unread.
constexpr std::string_view colour_chunks("cICP\0iCCP\0sRGB\0gAMA\0", 20);
constexpr int chunk_name_bytes = 5;

// After the profile's name come a zero, the compression method, and the deflated profile. Empty if it is damaged.
std::string profile_in_chunk(std::string_view chunk) {
  constexpr std::size_t max_profile_bytes = std::size_t{16} << 20;
  const std::size_t name_end = chunk.find('\0');
  if (name_end == std::string_view::npos || name_end + 2 > chunk.size()) return {};
  chunk.remove_prefix(name_end + 2);
  for (std::size_t room = 1 << 16; room <= max_profile_bytes; room *= 4) {
    std::string profile(room, '\0');
    auto bytes = static_cast<uLongf>(room);
    const int status = uncompress(reinterpret_cast<Bytef*>(profile.data()), &bytes,
                                  reinterpret_cast<const Bytef*>(chunk.data()), static_cast<uLong>(chunk.size()));
    if (status == Z_OK) return profile.substr(0, bytes);
    if (status != Z_BUF_ERROR) break;
  }
  return {};
}

// libpng is C, so its errors leave by longjmp, to a frame that owns nothing made after its setjmp.
class PngReader {
 public:
  explicit PngReader(const Path& path) : file_(text_of(path)), stream_(path, std::ios::binary) {
    const auto leave = [](png_structp png, png_const_charp cause) {
      static_cast<PngReader*>(png_get_error_ptr(png))->cause_ = cause;
      png_longjmp(png, 1);
    };
    // A warning about a chunk starts with its name.
    const auto warn = [](png_structp png, png_const_charp cause) {
      const std::string_view name = std::string_view(cause).substr(0, 4);
      if (name.size() == 4 && colour_chunks.find(name) != std::string_view::npos) png_error(png, cause);
    };
    png_ = png_create_read_struct(PNG_LIBPNG_VER_STRING, this, leave, warn);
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
    std::size_t kept_bytes = png_get_rowbytes(png_, info_);
    if (passes_ > 1) kept_bytes *= size_.height;  // No interlaced row is whole until the last pass.
    if (kept_bytes > max_interlaced_bytes) throw InputError(file_, "is too large when interlaced. Save it without");
    std::vector<std::uint16_t> rows(kept_bytes / 2 + 1);
    const int highest_code = is_wide() ? 65535 : 255;
    RowBinner binner(size_, png_get_channels(png_, info_), highest_code, options, encoding());
    require(read_rows(reinterpret_cast<png_bytep>(rows.data()), binner));
    return std::move(binner).finish(PhotoFormat::png);
  }

 private:
  bool is_wide() const { return png_get_bit_depth(png_, info_) == 16; }

  void require(bool succeeded) const {
    if (succeeded) return;
    if (!stream_) throw InputError(file_, "is cut short. Copy it again");
    throw InputError(file_, "is a PNG that cannot be decoded: " + cause_);
  }

  std::optional<std::string_view> chunk(std::string_view name) const {
    png_unknown_chunkp chunks = nullptr;
    const int count = png_get_unknown_chunks(png_, info_, &chunks);
    for (const png_unknown_chunk& found : std::span(chunks, count)) {
      if (name == reinterpret_cast<const char*>(found.name)) {
        return std::string_view(reinterpret_cast<const char*>(found.data), found.size);
      }
    }
    return std::nullopt;
  }

  // In the order of precedence that the PNG specification gives.
  ColourEncoding encoding() const {
    constexpr double gamma_unit = 100000;
    if (const auto codes = chunk("cICP"); codes && codes->size() == 4) {
      ColourEncoding by_code = encoding_of_transfer_code(static_cast<std::uint8_t>((*codes)[1]), file_);
      if ((*codes)[3] == 0) throw InputError(file_, "is a PNG in video's narrow range. Export it again as sRGB");
      return by_code;
    }
    if (const auto profile = chunk("iCCP")) return encoding_of_icc_profile(profile_in_chunk(*profile), file_);
    const auto gamma = chunk("gAMA");
    if (chunk("sRGB") || !gamma || gamma->size() != 4) return {};
    const png_uint_32 inverse = png_get_uint_32(reinterpret_cast<png_const_bytep>(gamma->data()));
    // Zero means nothing, and the specification says to ignore it.
    if (inverse == 0) return {};
    return encoding_of_gamma(gamma_unit / inverse, file_);
  }

  bool read_header() {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_ALWAYS, reinterpret_cast<png_const_bytep>(colour_chunks.data()),
                                static_cast<int>(colour_chunks.size()) / chunk_name_bytes);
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
        if (is_wide()) {
          binner.add_row(reinterpret_cast<const std::uint16_t*>(row));
        } else {
          binner.add_row(row);
        }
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
