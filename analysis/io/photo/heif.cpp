#include "analysis/core/error.hpp"
#include "analysis/io/photo/decoders.hpp"

#ifdef SCREENPROOF_HEIF_LIBRARY

#include <dlfcn.h>
#include <fmt/core.h>
#include <libheif/heif.h>

#include <memory>

#include "analysis/core/strings.hpp"
#include "analysis/io/photo/binning.hpp"

namespace screenproof {
namespace {

// libheif and its codecs take 10 ms to load, which every run would pay if they were linked. Null if it is missing.
void* heif_library() {
  static void* const library = [] {
    void* opened = dlopen(SCREENPROOF_HEIF_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (opened == nullptr) return opened;
    if (void* start = dlsym(opened, "heif_init")) reinterpret_cast<decltype(&heif_init)>(start)(nullptr);
    return opened;
  }();
  return library;
}

template <typename Function>
Function* heif_function(const char* name) {
  void* function = dlsym(heif_library(), name);
  if (function == nullptr) throw InputError(SCREENPROOF_HEIF_LIBRARY, "is too old: HEIF needs libheif 1.15 or later");
  return reinterpret_cast<Function*>(function);
}

// The function of that name, with the type that its header gives it.
#define LIBHEIF(name) heif_function<decltype(name)>(#name)

class HeifReader {
 public:
  explicit HeifReader(const Path& path) : file_(text_of(path)), bytes_(read_file(path, max_heif_bytes)) {
    context_ = {LIBHEIF(heif_context_alloc)(), LIBHEIF(heif_context_free)};
    require(LIBHEIF(heif_context_read_from_memory_without_copy)(context_.get(), bytes_.data(), bytes_.size(), nullptr));
    heif_image_handle* handle = nullptr;
    require(LIBHEIF(heif_context_get_primary_image_handle)(context_.get(), &handle));
    handle_ = {handle, LIBHEIF(heif_image_handle_release)};
  }

  Photo decode(const PhotoOptions& options) const {
    check_photo_size(LIBHEIF(heif_image_handle_get_width)(handle_.get()),
                     LIBHEIF(heif_image_handle_get_height)(handle_.get()), file_);
    const bool is_wide = LIBHEIF(heif_image_handle_get_luma_bits_per_pixel)(handle_.get()) > 8;
    const std::shared_ptr<heif_image> image = decode_pixels(is_wide);
    const PixelSize size{LIBHEIF(heif_image_get_width)(image.get(), heif_channel_interleaved),
                         LIBHEIF(heif_image_get_height)(image.get(), heif_channel_interleaved)};
    check_photo_size(size.width, size.height, file_);
    const int bits = LIBHEIF(heif_image_get_bits_per_pixel_range)(image.get(), heif_channel_interleaved);
    int stride = 0;
    const std::uint8_t* row = LIBHEIF(heif_image_get_plane_readonly)(image.get(), heif_channel_interleaved, &stride);
    if (row == nullptr || bits < 8 || bits > 16 || is_wide != (bits > 8)) throw damaged("its depth is not as it says");

    const int white_code = (1 << bits) - 1;
    RowBinner binner(size, 3, white_code, options, encoding(*image));
    std::vector<std::uint16_t> wide_row(std::size_t{3} * size.width);
    for (int y = 0; y < size.height; ++y, row += stride) {
      if (!is_wide) {
        binner.add_row(row);
        continue;
      }
      for (std::size_t i = 0; i < wide_row.size(); ++i) {
        wide_row[i] = static_cast<std::uint16_t>(std::min(row[2 * i] | row[2 * i + 1] << 8, white_code));
      }
      binner.add_row(wide_row.data());
    }
    return std::move(binner).finish(PhotoFormat::heif);
  }

 private:
  static constexpr std::size_t max_heif_bytes = std::size_t{400} << 20;

  InputError damaged(std::string_view cause) const {
    return {file_, fmt::format("is a HEIF file that is cut short or damaged ({}). Copy it again", trim(cause))};
  }

  void require(const heif_error& error) const {
    if (error.code == heif_error_Ok) return;
    if (error.code != heif_error_Unsupported_feature && error.code != heif_error_Unsupported_filetype) {
      throw damaged(error.message);
    }
    throw InputError(file_, fmt::format("is a kind of HEIF file that this libheif cannot decode ({}). Set the camera "
                                        "to RAW or JPEG and retake it",
                                        trim(error.message)));
  }

  // Upright: libheif applies the file's own rotation, mirroring and crop.
  std::shared_ptr<heif_image> decode_pixels(bool is_wide) const {
    const std::shared_ptr<heif_decoding_options> options(LIBHEIF(heif_decoding_options_alloc)(),
                                                         LIBHEIF(heif_decoding_options_free));
    heif_image* image = nullptr;
    heif_chroma layout = heif_chroma_interleaved_RGB;
    if (is_wide) layout = heif_chroma_interleaved_RRGGBB_LE;
    require(LIBHEIF(heif_decode_image)(handle_.get(), &image, heif_colorspace_RGB, layout, options.get()));
    return {image, LIBHEIF(heif_image_release)};
  }

  // The container's word goes before the coded picture's.
  ColourEncoding encoding(const heif_image& image) const {
    heif_color_profile_nclx* found = nullptr;
    if (LIBHEIF(heif_image_handle_get_nclx_color_profile)(handle_.get(), &found).code != heif_error_Ok) {
      LIBHEIF(heif_image_get_nclx_color_profile)(&image, &found);
    }
    int transfer = heif_transfer_characteristic_unspecified;
    if (found != nullptr) {
      transfer = found->transfer_characteristics;
      LIBHEIF(heif_nclx_color_profile_free)(found);
    }
    const bool is_hdr = transfer == heif_transfer_characteristic_ITU_R_BT_2100_0_PQ ||
                        transfer == heif_transfer_characteristic_ITU_R_BT_2100_0_HLG;
    std::string profile(LIBHEIF(heif_image_handle_get_raw_color_profile_size)(handle_.get()), '\0');
    if (is_hdr || profile.empty()) return encoding_of_transfer_code(transfer, file_);
    require(LIBHEIF(heif_image_handle_get_raw_color_profile)(handle_.get(), profile.data()));
    return encoding_of_icc_profile(profile, file_);
  }

  std::string file_;
  std::string bytes_;
  std::shared_ptr<heif_context> context_;
  std::shared_ptr<heif_image_handle> handle_;
};

#undef LIBHEIF

}  // namespace

bool can_decode_heif() { return heif_library() != nullptr; }

Photo decode_heif(const Path& path, const PhotoOptions& options) {
  if (!can_decode_heif()) {
    throw InputError(text_of(path),
                     "is a HEIF file, and libheif is not installed. Install it (libheif1 on Debian), or set the "
                     "camera to RAW or JPEG and retake it");
  }
  return HeifReader(path).decode(options);
}

}  // namespace screenproof

#else

namespace screenproof {

bool can_decode_heif() { return false; }

Photo decode_heif(const Path& path, const PhotoOptions&) {
  throw InputError(text_of(path),
                   "is a HEIF file, and this screenproof was built without libheif. Convert it to TIFF, or set the "
                   "camera to RAW or JPEG and retake it");
}

}  // namespace screenproof

#endif
