#include "analysis/io/maps/map.hpp"

#include <algorithm>
#include <fstream>

#include "analysis/core/error.hpp"
#include "analysis/io/maps/formats.hpp"

namespace screenproof {

void MapSource::seek(std::size_t offset) const {
  stream.clear();
  stream.seekg(static_cast<std::streamoff>(offset));
}

void MapSource::read(void* destination, std::size_t count) const {
  if (!stream.read(static_cast<char*>(destination), static_cast<std::streamsize>(count))) {
    throw InputError(file, "is cut short. Export or copy it again");
  }
}

std::optional<LightMap> parse_map(std::istream& stream, const std::string& file) {
  constexpr std::size_t head_bytes = 1 << 16;
  stream.seekg(0, std::ios::end);
  MapSource source{stream, file, static_cast<std::size_t>(std::max<std::streamoff>(stream.tellg(), 0))};
  source.head.resize(std::min(source.bytes, head_bytes));
  source.seek(0);
  source.read(source.head.data(), source.head.size());
  for (const auto reader : {read_tiff_map, read_lmk_map, read_radiance_map, read_text_map}) {
    if (std::optional<LightMap> map = reader(source)) return map;
  }
  return std::nullopt;
}

std::optional<LightMap> read_map(const Path& path) {
  read_head(path, 1);  // Names the cause if the file cannot be read.
  std::ifstream stream(path, std::ios::binary);
  std::optional<LightMap> map = parse_map(stream, text_of(path));
  if (map) map->files = {hash_input(path)};
  return map;
}

}  // namespace screenproof
