#include "analysis/io/photo/raw_kinds.hpp"

#include <fmt/core.h>
#include <tiff.h>

#include <algorithm>
#include <fstream>
#include <limits>

#include "analysis/io/photo/tiff_directories.hpp"

namespace screenproof {
namespace {

struct RawKind {
  std::string_view name;
  std::string_view remedy;
  int first_release = std::numeric_limits<int>::max();  // Of LibRaw, that decodes it.
};

constexpr std::string_view no_other_raw =
    "The camera has no other kind of RAW: convert the file to DNG, or set its image quality to JPEG and retake it";
constexpr std::string_view sony_remedy = "Set the camera's RAW File Type to Uncompressed or Compressed and retake it";

constexpr RawKind sony_lossless{"a Sony lossless compressed ARW", sony_remedy, 21};
constexpr RawKind sony_smaller{"a Sony lossless compressed ARW of size M or S", sony_remedy, 22};
constexpr RawKind canon_compact{"a Canon C-RAW file of the EOS R5's generation or later",
                                "Set the camera's image quality to RAW, not C-RAW, and retake it", 21};
constexpr RawKind fujifilm_lossy{"a Fujifilm lossy compressed RAF",
                                 "Set the camera's RAW recording to Uncompressed or Lossless compressed and retake it",
                                 21};
constexpr RawKind om_system{"an OM System ORF, as the OM-1 writes", no_other_raw, 21};
constexpr RawKind panasonic_newer{"a Panasonic RW2 of the kind that the GH6 and S5 II write", no_other_raw, 22};
constexpr RawKind float_dng{"an uncompressed floating-point DNG",
                            "Use the camera's own RAW file, or save the DNG with 16-bit integers", 21};
constexpr RawKind jpeg_xl_dng{
    "a DNG compressed with JPEG XL",
    "Set the camera's RAW format to lossless JPEG (Most Compatible on an iPhone) and retake it, or convert it to an "
    "older version of DNG"};

std::uint32_t big_endian_number(std::string_view bytes) {
  std::uint32_t value = 0;
  for (const char byte : bytes) value = value << 8 | static_cast<std::uint8_t>(byte);
  return value;
}

// Null if there is none. Previews can be sensor data too.
const TiffDirectory* main_sensor_directory(const std::vector<TiffDirectory>& directories) {
  const auto found = std::ranges::find_if(directories, [](const TiffDirectory& directory) {
    return directory.holds_sensor_data() && directory.number(TIFFTAG_SUBFILETYPE) == 0;
  });
  if (found == directories.end()) return nullptr;
  return &*found;
}

std::optional<RawKind> tiff_like_kind(const std::vector<TiffDirectory>& directories, std::string_view signature) {
  constexpr std::uint16_t panasonic_format_tag = 0x2D;
  constexpr std::uint32_t panasonic_newer_format = 8;
  constexpr std::uint32_t jpeg_xl_compression = 52546;
  if (directories.empty()) return std::nullopt;
  const TiffDirectory& first = directories.front();
  if (signature.starts_with("IIU") && first.number(panasonic_format_tag) == panasonic_newer_format) {
    return panasonic_newer;
  }
  if (signature.starts_with("IIR") && first.make.starts_with("OM Digital")) return om_system;
  const TiffDirectory* sensor = main_sensor_directory(directories);
  if (sensor == nullptr) return std::nullopt;
  const std::uint32_t compression = sensor->number(TIFFTAG_COMPRESSION);
  if (first.has_dng_version) {
    if (compression == jpeg_xl_compression) return jpeg_xl_dng;
    const bool is_float = sensor->number(TIFFTAG_SAMPLEFORMAT) == SAMPLEFORMAT_IEEEFP;
    if (is_float && compression <= COMPRESSION_NONE) return float_dng;
    return std::nullopt;
  }
  if (!first.make.starts_with("SONY") || (compression != COMPRESSION_JPEG && compression != COMPRESSION_OJPEG)) {
    return std::nullopt;
  }
  if (sensor->number(TIFFTAG_PHOTOMETRIC) == PHOTOMETRIC_CFA) return sony_lossless;
  return sony_smaller;
}

// Each track has a CMP1 box, and the widest is the photo. C-RAW is the kind with wavelet levels.
std::optional<RawKind> cr3_kind(std::istream& stream) {
  constexpr std::size_t header_bytes = 1 << 18;
  constexpr std::size_t box_bytes = 32;
  constexpr std::uint32_t newer_version = 0x200;
  const std::string header = read_bytes_at(stream, 0, header_bytes);
  std::uint32_t widest = 0;
  bool is_newer_compact = false;
  for (std::size_t at = header.find("CMP1"); at != std::string::npos; at = header.find("CMP1", at + 1)) {
    const std::string box = header.substr(at + 4, box_bytes);
    if (box.size() < box_bytes || big_endian_number(box.substr(8, 4)) <= widest) continue;
    widest = big_endian_number(box.substr(8, 4));
    is_newer_compact = big_endian_number(box.substr(4, 2)) == newer_version && (box[26] & 0xF) != 0;
  }
  if (is_newer_compact) return canon_compact;
  return std::nullopt;
}

// Compressed data opens with "IS", then 0 for lossy or 1 for lossless, the kind of mosaic, and the bits.
std::optional<RawKind> raf_kind(std::istream& stream) {
  constexpr std::uint64_t sensor_offset_at = 100;
  constexpr std::size_t header_bytes = 1 << 13;
  const std::string header =
      read_bytes_at(stream, big_endian_number(read_bytes_at(stream, sensor_offset_at, 4)), header_bytes);
  for (const char mosaic : {'\0', '\x10'}) {
    for (const char bits : {'\x0C', '\x0E', '\x10'}) {
      if (header.find(std::string{'I', 'S', '\0', mosaic, bits}) != std::string::npos) return fujifilm_lossy;
    }
  }
  return std::nullopt;
}

std::optional<RawKind> troublesome_kind(std::istream& stream) {
  const std::string signature = read_bytes_at(stream, 0, 16);
  if (signature.starts_with("FUJIFILM")) return raf_kind(stream);
  if (signature.find("ftypcrx ") == 4) return cr3_kind(stream);
  return tiff_like_kind(read_tiff_directories(stream), signature);
}

std::uint64_t tiles_needed(const TiffDirectory& sensor) {
  const auto along = [&](std::uint16_t image_tag, std::uint16_t tile_tag) {
    const std::uint64_t tile = std::max(1U, sensor.number(tile_tag));
    return (sensor.number(image_tag) + tile - 1) / tile;
  };
  return along(TIFFTAG_IMAGEWIDTH, TIFFTAG_TILEWIDTH) * along(TIFFTAG_IMAGELENGTH, TIFFTAG_TILELENGTH);
}

}  // namespace

std::optional<std::string> undecodable_raw_kind(const Path& path, int libraw_release) {
  std::ifstream stream(path, std::ios::binary);
  const std::optional<RawKind> kind = troublesome_kind(stream);
  if (!kind || libraw_release >= kind->first_release) return std::nullopt;
  return fmt::format("is {}, which LibRaw 0.{} cannot decode. {}", kind->name, libraw_release, kind->remedy);
}

bool dng_lacks_sensor_data(const Path& path) {
  std::ifstream stream(path, std::ios::binary);
  const std::vector<TiffDirectory> directories = read_tiff_directories(stream);
  const TiffDirectory* sensor = main_sensor_directory(directories);
  if (sensor == nullptr || !directories.front().has_dng_version) return false;
  const bool is_tiled = sensor->fields.contains(TIFFTAG_TILEOFFSETS);
  std::vector<std::uint32_t> offsets = sensor->numbers(TIFFTAG_STRIPOFFSETS);
  std::vector<std::uint32_t> lengths = sensor->numbers(TIFFTAG_STRIPBYTECOUNTS);
  if (is_tiled) {
    offsets = sensor->numbers(TIFFTAG_TILEOFFSETS);
    lengths = sensor->numbers(TIFFTAG_TILEBYTECOUNTS);
  }
  if (offsets.empty() || (is_tiled && offsets.size() < tiles_needed(*sensor))) return true;
  lengths.resize(offsets.size(), 1);
  const std::uint64_t file_bytes = input_size(path);
  const bool is_jpeg = sensor->number(TIFFTAG_COMPRESSION) == COMPRESSION_JPEG;
  for (std::size_t i = 0; i < offsets.size(); ++i) {
    if (offsets[i] == 0 || std::uint64_t{offsets[i]} + lengths[i] > file_bytes) return true;
    // A copy that stopped early can leave zeros up to the full length.
    if (is_jpeg && read_bytes_at(stream, offsets[i], 2) != "\xFF\xD8") return true;
  }
  return false;
}

}  // namespace screenproof
