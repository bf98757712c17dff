#include "analysis/io/images/image_writer.hpp"

#include <png.h>
#include <tiffio.h>

#include <algorithm>
#include <bit>
#include <cstdlib>
#include <memory>

#include "analysis/core/error.hpp"
#include "analysis/io/images/jpeg_errors.hpp"

namespace screenproof {
namespace {

static_assert(sizeof(Rgb8) == 3 && sizeof(Rgb16) == 6, "rows go to the codecs as they lie in memory");

template <typename Pixel>
constexpr int bits_of = sizeof(Pixel) * 8 / 3;

template <typename Pixel>
bool write_png(png_structp png, png_infop info, const Image<Pixel>& image) {
  if (setjmp(png_jmpbuf(png)) != 0) return false;
  png_set_IHDR(png, info, image.width(), image.height(), bits_of<Pixel>, PNG_COLOR_TYPE_RGB, PNG_INTERLACE_NONE,
               PNG_COMPRESSION_TYPE_DEFAULT, PNG_FILTER_TYPE_DEFAULT);
  // Searching for the best filter and matches takes five times as long, for a tenth of the size.
  png_set_filter(png, 0, PNG_FILTER_UP);
  png_set_compression_level(png, 1);
  png_write_info(png, info);
  if (std::endian::native == std::endian::little) png_set_swap(png);
  for (int y = 0; y < image.height(); ++y) png_write_row(png, reinterpret_cast<png_const_bytep>(image.row(y)));
  png_write_end(png, nullptr);
  return true;
}

template <typename Pixel>
std::string png_bytes(const Image<Pixel>& image) {
  std::string bytes;
  png_structp png = png_create_write_struct(PNG_LIBPNG_VER_STRING, nullptr, nullptr, nullptr);
  png_infop info = png_create_info_struct(png);
  const auto append = [](png_structp writer, png_bytep data, png_size_t size) {
    static_cast<std::string*>(png_get_io_ptr(writer))->append(reinterpret_cast<const char*>(data), size);
  };
  png_set_write_fn(png, &bytes, append, [](png_structp) {});
  const bool written = info != nullptr && write_png(png, info, image);
  png_destroy_write_struct(&png, &info);
  if (!written) throw Error("cannot encode a PNG image");
  return bytes;
}

struct MemoryFile {
  std::string bytes;
  std::size_t position = 0;

  static tmsize_t write(thandle_t handle, void* data, tmsize_t size) {
    auto& file = *static_cast<MemoryFile*>(handle);
    file.bytes.resize(std::max(file.bytes.size(), file.position + size));
    file.bytes.replace(file.position, size, static_cast<const char*>(data), size);
    file.position += size;
    return size;
  }

  static toff_t seek(thandle_t handle, toff_t offset, int origin) {
    auto& file = *static_cast<MemoryFile*>(handle);
    if (origin == SEEK_END) offset += file.bytes.size();
    if (origin == SEEK_CUR) offset += file.position;
    file.position = offset;
    return file.position;
  }
};

template <typename Pixel>
std::string tiff_bytes(const Image<Pixel>& image) {
  MemoryFile file;
  std::unique_ptr<TIFF, decltype(&TIFFClose)> tiff(
      TIFFClientOpen(
          "image", "wm", &file, [](thandle_t, void*, tmsize_t) -> tmsize_t { return 0; }, MemoryFile::write,
          MemoryFile::seek, [](thandle_t) { return 0; },
          [](thandle_t handle) -> toff_t { return static_cast<MemoryFile*>(handle)->bytes.size(); }, nullptr, nullptr),
      TIFFClose);
  if (!tiff) throw Error("cannot encode a TIFF image");
  for (const auto& [tag, value] : {std::pair{TIFFTAG_IMAGEWIDTH, image.width()},
                                   {TIFFTAG_IMAGELENGTH, image.height()},
                                   {TIFFTAG_BITSPERSAMPLE, bits_of<Pixel>},
                                   {TIFFTAG_SAMPLESPERPIXEL, 3},
                                   {TIFFTAG_PHOTOMETRIC, PHOTOMETRIC_RGB},
                                   {TIFFTAG_PLANARCONFIG, PLANARCONFIG_CONTIG},
                                   {TIFFTAG_COMPRESSION, COMPRESSION_LZW},
                                   {TIFFTAG_PREDICTOR, PREDICTOR_HORIZONTAL},
                                   {TIFFTAG_ROWSPERSTRIP, 64}}) {
    TIFFSetField(tiff.get(), tag, value);
  }
  for (int y = 0; y < image.height(); ++y) {
    // The predictor works in place.
    std::vector<Pixel> row(image.row(y), image.row(y) + image.width());
    if (TIFFWriteScanline(tiff.get(), row.data(), y) != 1) throw Error("cannot encode a TIFF image");
  }
  tiff.reset();
  return std::move(file.bytes);
}

struct JpegWriter {
  JpegErrors errors;
  jpeg_compress_struct codec{};
  unsigned char* bytes = nullptr;
  unsigned long size = 0;

  ~JpegWriter() {
    jpeg_destroy_compress(&codec);
    std::free(bytes);
  }

  bool write(const Image<Rgb8>& image, int quality) {
    codec.err = &errors;
    if (setjmp(errors.way_out) != 0) return false;
    jpeg_create_compress(&codec);
    jpeg_mem_dest(&codec, &bytes, &size);
    codec.image_width = image.width();
    codec.image_height = image.height();
    codec.input_components = 3;
    codec.in_color_space = JCS_RGB;
    jpeg_set_defaults(&codec);
    jpeg_set_quality(&codec, quality, TRUE);
    jpeg_start_compress(&codec, TRUE);
    for (int y = 0; y < image.height(); ++y) {
      auto* row = reinterpret_cast<JSAMPROW>(const_cast<Rgb8*>(image.row(y)));
      jpeg_write_scanlines(&codec, &row, 1);
    }
    jpeg_finish_compress(&codec);
    return true;
  }
};

}  // namespace

std::string encode_png(const Image<Rgb8>& image) { return png_bytes(image); }
std::string encode_png(const Image<Rgb16>& image) { return png_bytes(image); }
std::string encode_tiff(const Image<Rgb8>& image) { return tiff_bytes(image); }
std::string encode_tiff(const Image<Rgb16>& image) { return tiff_bytes(image); }

std::string encode_jpeg(const Image<Rgb8>& image, int quality) {
  JpegWriter writer;
  if (!writer.write(image, quality)) {
    throw Error(std::string("cannot encode a JPEG image: ") + writer.errors.cause.data());
  }
  return {reinterpret_cast<const char*>(writer.bytes), writer.size};
}

}  // namespace screenproof
