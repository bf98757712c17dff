#include <fmt/core.h>

#include <algorithm>
#include <cstdlib>

#include "analysis/core/error.hpp"
#include "analysis/io/images/jpeg_errors.hpp"
#include "analysis/io/photo/binning.hpp"
#include "analysis/io/photo/decoders.hpp"

// Needs jpeglib.h first.
#include <jerror.h>

namespace screenproof {
namespace {

struct JpegReadErrors : JpegErrors {
  bool has_met_end = false;  // Of the file, before its end marker.
};

// libjpeg paints missing or damaged data gray and only warns, which would pass for a flat screen. The end of the file
// is not yet a loss: the decoder reads ahead, and warns again if it needs a bit that is not there.
void refuse_lost_pixels(j_common_ptr codec, int level) {
  const int code = codec->err->msg_code;
  if (code == JWRN_JPEG_EOF) static_cast<JpegReadErrors*>(codec->err)->has_met_end = true;
  const bool harmless = code == JWRN_EXTRANEOUS_DATA || code == JWRN_JFIF_MAJOR || code == JWRN_ADOBE_XFORM ||
                        code == JWRN_NOT_SEQUENTIAL || code == JWRN_JPEG_EOF;
  if (level < 0 && !harmless) JpegErrors::leave(codec);
}

struct JpegReader {
  JpegReadErrors errors;
  jpeg_decompress_struct codec{};
  JOCTET* profile = nullptr;
  unsigned profile_bytes = 0;

  ~JpegReader() {
    jpeg_destroy_decompress(&codec);
    std::free(profile);
  }

  bool read_header(std::string_view bytes) {
    errors.emit_message = refuse_lost_pixels;
    codec.err = &errors;
    if (setjmp(errors.way_out) != 0) return false;
    jpeg_create_decompress(&codec);
    jpeg_mem_src(&codec, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_save_markers(&codec, JPEG_APP0 + 2, 0xFFFF);
    jpeg_read_header(&codec, TRUE);
    jpeg_read_icc_profile(&codec, &profile, &profile_bytes);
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

  // A file that ends between two scans draws no warning, and nor does arithmetic coding that ends anywhere.
  bool may_lack_a_scan() const {
    if (!errors.has_met_end) return false;
    if (codec.arith_code != 0) return true;
    for (int i = 0; i < codec.num_components; ++i) {
      if (codec.comp_info[i].quant_table == nullptr) return true;
      if (codec.progressive_mode != 0 && std::ranges::count(codec.coef_bits[i], 0) != DCTSIZE2) return true;
    }
    return false;
  }

  ColourEncoding encoding(const std::string& file) const {
    if (codec.num_components == 4) throw InputError(file, "is a CMYK JPEG. Export it again as sRGB");
    if (profile == nullptr) return {};
    return encoding_of_icc_profile({reinterpret_cast<const char*>(profile), profile_bytes}, file);
  }

  InputError failure(const std::string& file) const {
    if (errors.has_met_end) return {file, "is cut short. Copy it from the card again"};
    return {file, fmt::format("is a JPEG that cannot be decoded: {}", errors.cause.data())};
  }
};

}  // namespace

Photo decode_jpeg(std::string_view bytes, const std::string& file, const PhotoOptions& options) {
  JpegReader reader;
  if (!reader.read_header(bytes)) throw reader.failure(file);
  const PixelSize size{static_cast<int>(reader.codec.image_width), static_cast<int>(reader.codec.image_height)};
  check_photo_size(size.width, size.height, file);
  ColourEncoding encoding = reader.encoding(file);

  // The decoder itself bins by 2, 4 or 8, at a fraction of the cost.
  int reduction = 8;
  while (reduction > binning_for(size, 1, options)) reduction /= 2;
  if (!reader.start(reduction)) throw reader.failure(file);
  const PixelSize reduced{static_cast<int>(reader.codec.output_width), static_cast<int>(reader.codec.output_height)};
  RowBinner binner(reduced, 3, 255, options, std::move(encoding));
  std::vector<JSAMPLE> row(std::size_t{3} * reduced.width);
  if (!reader.read_rows(binner, row.data()) || reader.may_lack_a_scan()) throw reader.failure(file);

  Photo photo = std::move(binner).finish(PhotoFormat::jpeg);
  photo.full_size = size;
  photo.binning *= reduction;
  return photo;
}

}  // namespace screenproof
