#pragma once

// The format decoders behind read_photo. Each fills in the format, size, binning and pixels of a Photo as the file
// stores them, before any orientation, and throws an InputError for what it cannot decode whole.

#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/photo/photo.hpp"

namespace screenproof {

// EXIF's numbering: 1 is upright, 3 upside down, 6 and 8 on a side, the others mirrored.
using Orientation = int;

Photo decode_jpeg(std::string_view bytes, const std::string& file, const PhotoOptions& options);
Photo decode_png(const Path& path, const PhotoOptions& options);
Photo decode_tiff(const Path& path, const PhotoOptions& options);
// Upright already: a HEIF file's own rotation is binding, and its EXIF orientation only repeats that.
Photo decode_heif(const Path& path, const PhotoOptions& options);
// Whether this build has HEIF, and libheif is installed.
bool can_decode_heif();
// The width of a TIFF's first image, unless the file marks it as the preview of something else, as RAW files do.
std::optional<int> plain_tiff_width(const Path& path);

struct RawFile {
  Photo photo;
  Orientation orientation = 1;
  std::string preview_jpeg;
};

// Nothing if LibRaw does not know the format. The photo's settings are LibRaw's own reading of them.
std::optional<RawFile> decode_raw(const Path& path, const PhotoOptions& options, bool wants_preview);

struct RawHeader {
  CameraSettings settings;
  int width = 0;
};

std::optional<RawHeader> read_raw_header(const Path& path);

struct Metadata {
  CameraSettings settings;
  Orientation orientation = 1;
  bool says_no_exposure = false;  // The tag is there, and zero.
  std::string preview_jpeg;       // The smallest that is large enough to measure.
};

// By Exiv2. What it cannot read stays empty.
Metadata read_metadata(const Path& path, bool wants_preview);

// Throws past max_photo_pixels, and for no pixels.
void check_photo_size(std::int64_t width, std::int64_t height, const std::string& file);

}  // namespace screenproof
