#include "analysis/io/photo/photo.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/error.hpp"
#include "analysis/io/photo/decoders.hpp"
#include "analysis/io/photo/raw_kinds.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

constexpr std::size_t signature_bytes = 16;
constexpr std::size_t max_jpeg_bytes = std::size_t{400} << 20;

bool is_transposed(Orientation orientation) { return orientation >= 5; }

template <typename Pixel>
void orient(Image<Pixel>& image, Orientation orientation) {
  if (orientation == 1 || image.empty()) return;
  const bool from_right = orientation == 2 || orientation == 3 || orientation == 7 || orientation == 8;
  const bool from_bottom = orientation == 3 || orientation == 4 || orientation == 6 || orientation == 7;
  const bool transposed = is_transposed(orientation);
  PixelSize size = image.size();
  if (transposed) std::swap(size.width, size.height);
  Image<Pixel> upright(size);
  for (int y = 0; y < image.height(); ++y) {
    for (int x = 0; x < image.width(); ++x) {
      int across = x;
      int down = y;
      if (from_right) across = image.width() - 1 - x;
      if (from_bottom) down = image.height() - 1 - y;
      if (transposed) std::swap(across, down);
      upright(across, down) = image(x, y);
    }
  }
  image = std::move(upright);
}

void orient(Photo& photo, Orientation orientation) {
  // Some converters store the preview upright already.
  const bool preview_lies_alike =
      (photo.preview.width() > photo.preview.height()) == (photo.full_size.width > photo.full_size.height);
  if (preview_lies_alike) orient(photo.preview, orientation);
  for (Plane& channel : photo.channels) orient(channel, orientation);
  orient(photo.clipped, orientation);
  if (is_transposed(orientation)) std::swap(photo.full_size.width, photo.full_size.height);
}

Plane desaturated_preview(const std::string& jpeg) {
  constexpr PhotoOptions preview_options{.working_side = 150};
  try {
    const Photo preview = decode_jpeg(jpeg, "", preview_options);
    Plane codes(preview.size());
    const auto encoded = [](float light) {
      return std::pow(light, static_cast<float>(1 / adaptive_sync_cts.photos.gamma));
    };
    for (std::size_t i = 0; i < codes.pixels().size(); ++i) {
      const auto [lowest, highest] = std::minmax(
          {preview.channels[0].pixels()[i], preview.channels[1].pixels()[i], preview.channels[2].pixels()[i]});
      codes.pixels()[i] = 255 * (encoded(lowest) + encoded(highest)) / 2;
    }
    return codes;
  } catch (const InputError&) {
    return {};
  }
}

// LibRaw makes 1 s of an exposure of zero, and Exiv2 makes 1 s of some long ones in CRW files. So where the two
// disagree, the one that does not say 1 s is right.
CameraSettings merged(const Metadata& metadata, const CameraSettings& by_libraw) {
  CameraSettings settings = metadata.settings;
  const auto is_one_second = [](const std::optional<Seconds>& exposure) { return exposure == Seconds(1); };
  const bool libraw_knows = by_libraw.exposure && !metadata.says_no_exposure;
  const bool disagree =
      libraw_knows && settings.exposure && std::abs(*settings.exposure / *by_libraw.exposure - 1) > 0.2;
  if (libraw_knows && (!settings.exposure || (disagree && is_one_second(settings.exposure)))) {
    settings.exposure = by_libraw.exposure;
  }
  if (settings.make.empty()) settings.make = by_libraw.make;
  if (settings.model.empty()) settings.model = by_libraw.model;
  if (!settings.iso) settings.iso = by_libraw.iso;
  if (!settings.f_number) settings.f_number = by_libraw.f_number;
  if (!settings.focal_length_mm) settings.focal_length_mm = by_libraw.focal_length_mm;
  if (!settings.taken_at) settings.taken_at = by_libraw.taken_at;
  return settings;
}

// Nothing for a RAW file or an unknown one.
std::optional<PhotoFormat> rendered_format(const Path& path) {
  const std::optional<PhotoFormat> container = photo_container(read_head(path, signature_bytes));
  if (container != PhotoFormat::tiff) return container;
  const std::optional<int> width = plain_tiff_width(path);
  if (!width) return std::nullopt;
  const std::optional<RawHeader> raw = read_raw_header(path);
  if (raw && raw->width > *width) return std::nullopt;
  return container;
}

Photo decode_rendered(const Path& path, PhotoFormat format, const PhotoOptions& options) {
  if (format == PhotoFormat::jpeg) return decode_jpeg(read_file(path, max_jpeg_bytes), text_of(path), options);
  if (format == PhotoFormat::png) return decode_png(path, options);
  if (format == PhotoFormat::heif) return decode_heif(path, options);
  return decode_tiff(path, options);
}

Photo read_rendered(const Path& path, PhotoFormat format, const PhotoOptions& options) {
  Photo photo = decode_rendered(path, format, options);
  const Metadata metadata = read_metadata(path, false);
  photo.settings = metadata.settings;
  if (format != PhotoFormat::heif) orient(photo, metadata.orientation);
  return photo;
}

Photo read_raw(const Path& path, const PhotoOptions& options) {
  const Metadata metadata = read_metadata(path, true);
  std::optional<RawFile> raw = decode_raw(path, options, metadata.preview_jpeg.empty());
  if (!raw) {
    const bool looks_raw = photo_container(read_head(path, signature_bytes)) || !metadata.settings.make.empty();
    if (!looks_raw) throw InputError(text_of(path), "is not a photo: it is no RAW, JPEG, PNG, TIFF or HEIF file");
    throw InputError(text_of(path),
                     "is cut short, damaged, or a kind of RAW or TIFF file that cannot be decoded. Copy it again; if "
                     "that does not help, set the camera to uncompressed RAW, or convert the file to DNG");
  }
  Photo& photo = raw->photo;
  photo.settings = merged(metadata, photo.settings);
  if (!metadata.preview_jpeg.empty()) {
    photo.preview = desaturated_preview(metadata.preview_jpeg);
  } else if (!raw->preview_jpeg.empty()) {
    photo.preview = desaturated_preview(raw->preview_jpeg);
  }
  orient(photo, raw->orientation);
  return std::move(photo);
}

}  // namespace

std::string_view name_of(PhotoFormat format) {
  constexpr std::array<std::string_view, 5> names{"RAW", "JPEG", "PNG", "TIFF", "HEIF"};
  return names.at(static_cast<std::size_t>(format));
}

void check_photo_size(std::int64_t width, std::int64_t height, const std::string& file) {
  if (width < 1 || height < 1) throw InputError(file, "holds no pixels");
  if (width > max_photo_pixels / height) {
    throw InputError(file, fmt::format("is too large: {}x{} pixels, and the limit is 300 megapixels", width, height));
  }
}

std::optional<PhotoFormat> photo_container(std::string_view head) {
  using namespace std::string_view_literals;
  if (head.starts_with("\xFF\xD8\xFF")) return PhotoFormat::jpeg;
  if (head.starts_with("\x89PNG")) return PhotoFormat::png;
  for (const std::string_view signature : {"II*\0"sv, "MM\0*"sv, "II+\0"sv, "MM\0+"sv}) {
    if (head.starts_with(signature)) return PhotoFormat::tiff;
  }
  // Videos and Canon's CR3 have the same container, under other brands.
  for (const std::string_view brand : {"ftypheic", "ftypheix", "ftypheim", "ftypheis", "ftypmif1", "ftypavif"}) {
    if (head.find(brand) == 4) return PhotoFormat::heif;
  }
  return std::nullopt;
}

bool is_photo(const Path& path) {
  return photo_container(read_head(path, signature_bytes)) || read_raw_header(path) ||
         undecodable_raw_kind(path, linked_libraw_release());
}

Photo read_photo(const Path& path, const PhotoOptions& options) {
  const std::optional<PhotoFormat> format = rendered_format(path);
  Photo photo;
  if (format) {
    photo = read_rendered(path, *format, options);
  } else {
    photo = read_raw(path, options);
  }
  photo.file = hash_input(path);
  return photo;
}

CameraSettings read_camera_settings(const Path& path) {
  const Metadata metadata = read_metadata(path, false);
  if (rendered_format(path)) return metadata.settings;
  const std::optional<RawHeader> raw = read_raw_header(path);
  if (!raw) return metadata.settings;
  return merged(metadata, raw->settings);
}

}  // namespace screenproof
