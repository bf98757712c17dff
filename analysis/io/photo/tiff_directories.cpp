#include "analysis/io/photo/tiff_directories.hpp"

#include <tiff.h>

#include <algorithm>
#include <optional>
#include <string_view>

namespace screenproof {
namespace {

// Far more than any camera writes. They bound what a damaged file can cost.
constexpr std::size_t most_tiff_directories = 32;
constexpr std::uint32_t most_tiff_values = 1 << 20;

class DirectoryWalker {
 public:
  DirectoryWalker(std::istream& stream, bool is_big_endian) : stream_(stream), is_big_endian_(is_big_endian) {}

  std::uint32_t number(std::string_view bytes) const {
    std::uint32_t value = 0;
    for (std::size_t i = 0; i < bytes.size(); ++i) {
      std::size_t at = i;
      if (!is_big_endian_) at = bytes.size() - 1 - i;
      value = value << 8 | static_cast<std::uint8_t>(bytes[at]);
    }
    return value;
  }

  // Adds the directories that it points at to `offsets`.
  std::optional<TiffDirectory> read(std::uint64_t offset, std::vector<std::uint32_t>& offsets) {
    constexpr std::size_t entry_bytes = 12;
    const std::size_t table_bytes = entry_bytes * number(read_bytes_at(stream_, offset, 2));
    const std::string table = read_bytes_at(stream_, offset + 2, table_bytes + 4);
    if (table_bytes == 0 || table.size() < table_bytes) return std::nullopt;
    TiffDirectory directory;
    for (std::size_t at = 0; at < table_bytes; at += entry_bytes) read_entry(table.substr(at, entry_bytes), directory);
    for (const std::uint32_t below : directory.numbers(TIFFTAG_SUBIFD)) offsets.push_back(below);
    offsets.push_back(number(table.substr(table_bytes)));
    return directory;
  }

 private:
  std::string values(const std::string& entry, std::size_t bytes) {
    if (bytes <= 4) return entry.substr(8, bytes);
    return read_bytes_at(stream_, number(entry.substr(8)), bytes);
  }

  void read_entry(const std::string& entry, TiffDirectory& directory) {
    constexpr std::uint32_t longest_make = 64;
    const auto tag = static_cast<std::uint16_t>(number(entry.substr(0, 2)));
    const std::uint32_t type = number(entry.substr(2, 2));
    const std::uint32_t count = number(entry.substr(4, 4));
    if (tag == TIFFTAG_DNGVERSION) directory.has_dng_version = true;
    if (tag == TIFFTAG_MAKE) directory.make = values(entry, std::min(count, longest_make));
    // Tags above these describe colour and the camera, and some are long tables.
    if (tag > TIFFTAG_SAMPLEFORMAT || (type != TIFF_SHORT && type != TIFF_LONG && type != TIFF_IFD)) return;
    if (count > values_left_) return;
    values_left_ -= count;
    std::size_t width = sizeof(std::uint32_t);
    if (type == TIFF_SHORT) width = sizeof(std::uint16_t);
    const std::string bytes = values(entry, width * count);
    std::vector<std::uint32_t>& field = directory.fields[tag];
    if (bytes.size() < width * count) return;
    for (std::size_t at = 0; at < bytes.size(); at += width) field.push_back(number(bytes.substr(at, width)));
  }

  std::istream& stream_;
  bool is_big_endian_;
  std::uint32_t values_left_ = most_tiff_values;
};

}  // namespace

std::string read_bytes_at(std::istream& stream, std::uint64_t offset, std::size_t count) {
  std::string bytes(count, '\0');
  stream.clear();
  stream.seekg(static_cast<std::streamoff>(offset));
  stream.read(bytes.data(), static_cast<std::streamsize>(count));
  bytes.resize(static_cast<std::size_t>(stream.gcount()));
  return bytes;
}

std::uint32_t TiffDirectory::number(std::uint16_t tag) const {
  const auto found = fields.find(tag);
  if (found == fields.end() || found->second.empty()) return 0;
  return found->second.front();
}

std::vector<std::uint32_t> TiffDirectory::numbers(std::uint16_t tag) const {
  const auto found = fields.find(tag);
  if (found == fields.end()) return {};
  return found->second;
}

bool TiffDirectory::holds_sensor_data() const {
  constexpr std::uint32_t linear_raw = 34892;
  const std::uint32_t photometric = number(TIFFTAG_PHOTOMETRIC);
  // Sony's smaller RAW sizes are YCbCr, as previews are, but deeper.
  return photometric == PHOTOMETRIC_CFA || photometric == linear_raw ||
         (photometric == PHOTOMETRIC_YCBCR && number(TIFFTAG_BITSPERSAMPLE) > 8);
}

std::vector<TiffDirectory> read_tiff_directories(std::istream& stream) {
  const std::string header = read_bytes_at(stream, 0, 8);
  if (header.size() < 8 || (!header.starts_with("II") && !header.starts_with("MM"))) return {};
  DirectoryWalker walker(stream, header.starts_with("MM"));
  // Olympus and Panasonic put numbers of their own in place of TIFF's 42.
  if (walker.number(header.substr(2, 2)) == TIFF_VERSION_BIG) return {};
  std::vector<std::uint32_t> offsets{walker.number(header.substr(4))};
  std::vector<TiffDirectory> directories;
  for (std::size_t i = 0; i < std::min(offsets.size(), most_tiff_directories); ++i) {
    if (offsets[i] == 0) continue;
    if (std::optional<TiffDirectory> found = walker.read(offsets[i], offsets)) directories.push_back(*std::move(found));
  }
  return directories;
}

}  // namespace screenproof
