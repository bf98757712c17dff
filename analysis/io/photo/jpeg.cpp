#include <fmt/core.h>

#include "analysis/core/error.hpp"
#include "analysis/io/jpeg_errors.hpp"
#include "analysis/io/photo/binning.hpp"
#include "analysis/io/photo/decoders.hpp"

// Needs jpeglib.h first.
#include <jerror.h>

namespace screenproof {
namespace {

// libjpeg paints missing or damaged data gray and only warns, which would pass for a flat screen.
void refuse_lost_pixels(j_common_ptr codec, int level) {
  const int code = codec->err->msg_code;
  const bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                        code == JWRN_NOT_SEQUENTIAL;
  if (level < 0 && !harmless) JpegErrors::leave(codec);
}

struct JpegReader {
  JpegErrors errors;
  jpeg_decompress_struct codec{};

  ~JpegReader() { jpeg_destroy_decompress(&codec); }

  bool read_header(std::string_view bytes) {
    errors.emit_message = refuse_lost_pixels;
    codec.err = &errors;
    if (setjmp(errors.way_out) != 0) return false;
    jpeg_create_decompress(&codec);
    jpeg_mem_src(&codec, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_read_header(&codec, TRUE);
    return true;
  }

  bool start(int reduction) {
    if (setjmp(errors.way_out) != 0) return false;
    codec.scale_denom = reduction;
    codec.out_color_space = JCS_RGB;
    jpeg_start_decompress(&codec);
    return true;
  }

  bool read_rows(RowBinner& binner, JSAMPROW row) {
    if (setjmp(errors.way_out) != 0) return false;
    while (codec.output_scanline < codec.output_height) {
      jpeg_read_scanlines(&codec, &row, 1);
      binner.add_row(row);
    }
    return true;
  }

  InputError failure(const std::string& file) const {
    if (errors.msg_code == JWRN_JPEG_EOF) return {file, "is cut short. Copy it from the card again"};
    return {file, fmt::format("is a JPEG that cannot be decoded: {}", errors.cause.data())};
  }
};

}  // namespace

Photo decode_jpeg(std::string_view bytes, const std::string& file, const PhotoOptions& options) {
  JpegReader reader;
  if (!reader.read_header(bytes)) throw reader.failure(file);
  const PixelSize size{static_cast<int>(reader.codec.image_width), static_cast<int>(reader.codec.image_height)};
  check_photo_size(size.width, size.height, file);

  // The decoder itself bins by 2, 4 or 8, at a fraction of the cost.
  int reduction = 8;
  while (reduction > binning_for(size, 1, options)) reduction /= 2;
  if (!reader.start(reduction)) throw reader.failure(file);
  const PixelSize reduced{static_cast<int>(reader.codec.output_width), static_cast<int>(reader.codec.output_height)};
  RowBinner binner(reduced, 3, 255, options);
  std::vector<JSAMPLE> row(std::size_t{3} * reduced.width);
  if (!reader.read_rows(binner, row.data())) throw reader.failure(file);

  Photo photo = std::move(binner).finish(PhotoFormat::jpeg);
  photo.full_size = size;
  photo.binning *= reduction;
  return photo;
}

}  // namespace screenproof
