#pragma once

// The directories of a TIFF, or of a RAW file built like one, read without judging them. libtiff refuses the very
// ones that are of interest here: those of an unknown compression, or with tiles missing.

#include <cstdint>
#include <istream>
#include <map>
#include <string>
#include <vector>

namespace screenproof {

struct TiffDirectory {
  std::string make;
  // By tag: the fields of type SHORT, LONG and IFD. Empty for a field whose values lie past the end of the file.
  std::map<std::uint16_t, std::vector<std::uint32_t>> fields;
  bool has_dng_version = false;

  // The first value, or 0.
  std::uint32_t number(std::uint16_t tag) const;
  std::vector<std::uint32_t> numbers(std::uint16_t tag) const;
  // As against a finished picture, such as a preview.
  bool holds_sensor_data() const;
};

// The first directory, then the others in its chain and their SubIFDs. Empty for any other file, BigTIFF too.
std::vector<TiffDirectory> read_tiff_directories(std::istream& stream);

// Fewer than `count` at the end of the file.
std::string read_bytes_at(std::istream& stream, std::uint64_t offset, std::size_t count);

}  // namespace screenproof
