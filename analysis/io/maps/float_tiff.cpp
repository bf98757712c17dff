// TIFF with 32-bit or 64-bit floating-point samples: one channel of cd/m2, or X, Y and Z.

#include <fmt/core.h>

#include <algorithm>
#include <cstring>

#include "analysis/core/error.hpp"
#include "analysis/io/images/tiff_file.hpp"
#include "analysis/io/maps/formats.hpp"
#include "analysis/io/maps/map_builder.hpp"

namespace screenproof {
namespace {

using namespace std::string_view_literals;

struct Layout {
  PixelSize size;
  std::uint16_t planes = 1;
  std::size_t samples_per_plane = 1;
  std::size_t sample_bytes = sizeof(float);

  std::size_t row_values() const { return size.width * samples_per_plane; }
  // In floats, of which a double takes two.
  std::size_t stored_length(std::size_t pixels) const {
    return pixels * samples_per_plane * sample_bytes / sizeof(float);
  }
};

// Doubles are narrowed in place.
void add_stored_row(MapBuilder& builder, const Layout& layout, float* stored) {
  for (std::size_t i = 0; layout.sample_bytes == sizeof(double) && i < layout.row_values(); ++i) {
    double value = 0;
    std::memcpy(&value, stored + 2 * i, sizeof value);
    stored[i] = static_cast<float>(value);
  }
  builder.add_row({stored, layout.row_values()});
}

void read_strips(const TiffFile& file, const Layout& layout, std::uint16_t plane, MapBuilder& builder) {
  std::vector<float> row(layout.stored_length(layout.size.width));
  if (TIFFScanlineSize64(file.get()) != row.size() * sizeof(float)) throw file.damaged();
  for (int y = 0; y < layout.size.height; ++y) {
    if (TIFFReadScanline(file.get(), row.data(), y, plane) < 0) throw file.damaged();
    add_stored_row(builder, layout, row.data());
  }
}

void read_tiles(const TiffFile& file, const Layout& layout, std::uint16_t plane, MapBuilder& builder) {
  const std::size_t tile_width = file.field<std::uint32_t>(TIFFTAG_TILEWIDTH);
  const std::size_t tile_height = file.field<std::uint32_t>(TIFFTAG_TILELENGTH);
  const auto width = static_cast<std::size_t>(layout.size.width);
  const std::size_t row_length = layout.stored_length(width);
  const std::size_t tile_row_length = layout.stored_length(tile_width);
  if (tile_width == 0 || tile_height == 0 ||
      tile_height > TiffFile::max_buffer_bytes / 2 / sizeof(float) / (row_length + tile_row_length)) {
    throw InputError(file.name(), "has tiles too large to read. Save it in strips");
  }
  std::vector<float> tile(tile_row_length * tile_height);
  std::vector<float> band(row_length * tile_height);
  if (TIFFTileSize64(file.get()) != tile.size() * sizeof(float)) throw file.damaged();
  for (std::size_t top = 0; top < static_cast<std::size_t>(layout.size.height); top += tile_height) {
    const std::size_t rows = std::min(tile_height, layout.size.height - top);
    for (std::size_t left = 0; left < width; left += tile_width) {
      if (TIFFReadTile(file.get(), tile.data(), static_cast<std::uint32_t>(left), static_cast<std::uint32_t>(top), 0,
                       plane) < 0) {
        throw file.damaged();
      }
      for (std::size_t y = 0; y < rows; ++y) {
        std::copy_n(&tile[y * tile_row_length], layout.stored_length(std::min(tile_width, width - left)),
                    &band[y * row_length + layout.stored_length(left)]);
      }
    }
    for (std::size_t y = 0; y < rows; ++y) add_stored_row(builder, layout, &band[y * row_length]);
  }
}

MapOrientation orientation_of(const TiffFile& file) {
  const auto tag = file.field<std::uint16_t>(TIFFTAG_ORIENTATION);
  return {.transposed = tag >= ORIENTATION_LEFTTOP,
          .right_to_left = tag == ORIENTATION_TOPRIGHT || tag == ORIENTATION_BOTRIGHT || tag == ORIENTATION_RIGHTTOP ||
                           tag == ORIENTATION_RIGHTBOT,
          .bottom_to_top = tag == ORIENTATION_BOTRIGHT || tag == ORIENTATION_BOTLEFT || tag == ORIENTATION_RIGHTBOT ||
                           tag == ORIENTATION_LEFTBOT};
}

bool says_simulated(const TiffFile& file) {
  const char* make = nullptr;
  return TIFFGetField(file.get(), TIFFTAG_MAKE, &make) == 1 && std::string_view(make).starts_with("Simulated");
}

}  // namespace

std::optional<LightMap> read_tiff_map(const MapSource& source) {
  const std::string_view magic = std::string_view(source.head).substr(0, 4);
  if (magic != "II*\0"sv && magic != "MM\0*"sv && magic != "II+\0"sv && magic != "MM\0+"sv) return std::nullopt;
  const TiffFile file(source.stream, source.bytes, source.file);
  // Whole-number TIFFs and RAW files in a TIFF container are photographs.
  const std::uint8_t* dng_version = nullptr;
  if (file.get() == nullptr || file.field<std::uint16_t>(TIFFTAG_SAMPLEFORMAT) != SAMPLEFORMAT_IEEEFP ||
      TIFFGetField(file.get(), TIFFTAG_DNGVERSION, &dng_version) == 1) {
    return std::nullopt;
  }
  const auto channels = file.field<std::uint16_t>(TIFFTAG_SAMPLESPERPIXEL);
  const auto bits = file.field<std::uint16_t>(TIFFTAG_BITSPERSAMPLE);
  if ((channels != 1 && channels != 3) || (bits != 32 && bits != 64)) {
    throw InputError(source.file, fmt::format("has {} channels of {} bits. Export one channel (luminance) or three "
                                              "(X, Y, Z) of 32-bit floating point",
                                              channels, bits));
  }
  const auto width = file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH);
  MapBuilder builder(source.file, width, file.field<std::uint32_t>(TIFFTAG_IMAGELENGTH), channels);
  const bool separate = file.field<std::uint16_t>(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
  Layout layout{builder.full_size(), 1, channels, bits / 8U};
  if (separate) layout = {builder.full_size(), channels, 1, bits / 8U};
  for (std::uint16_t plane = 0; plane < layout.planes; ++plane) {
    if (TIFFIsTiled(file.get()) != 0) {
      read_tiles(file, layout, plane, builder);
    } else {
      read_strips(file, layout, plane, builder);
    }
  }
  LightMap map = builder.finish("float TIFF", orientation_of(file));
  map.simulated = says_simulated(file);
  // The first of three pages X, Y and Z would pass for luminance. A smaller page is only a preview.
  if (TIFFReadDirectory(file.get()) == 1 && file.field<std::uint32_t>(TIFFTAG_IMAGEWIDTH) == width) {
    throw InputError(source.file,
                     "has several pages. Export one page, with one channel (luminance) or three (X, Y, Z)");
  }
  return map;
}

}  // namespace screenproof
