#pragma once

// One reader for each format of map. Each gives nothing if the content is not in its format.

#include <cstddef>
#include <istream>
#include <optional>
#include <string>

#include "analysis/core/light_map.hpp"

namespace screenproof {

struct MapSource {
  std::istream& stream;
  std::string file;
  std::size_t bytes = 0;
  std::string head;  // Enough of the first bytes to hold any header.

  void seek(std::size_t offset) const;
  // Throws an InputError if the file ends first.
  void read(void* destination, std::size_t count) const;
};

std::optional<LightMap> read_tiff_map(const MapSource& source);
std::optional<LightMap> read_lmk_map(const MapSource& source);
std::optional<LightMap> read_radiance_map(const MapSource& source);
std::optional<LightMap> read_text_map(const MapSource& source);

}  // namespace screenproof
