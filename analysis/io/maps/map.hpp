#pragma once

// Reads the luminance and XYZ maps that imaging colourimeters export. The format is found from the content.

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <optional>
#include <string>

#include "analysis/core/light_map.hpp"
#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::int64_t max_map_pixels = 160'000'000;
constexpr int max_map_side = 40'000;
constexpr std::size_t max_text_map_bytes = std::size_t{256} << 20;

// Each gives nothing for content that is no map, and throws an InputError for a map that cannot be read.
std::optional<LightMap> read_map(const Path& path);
std::optional<LightMap> parse_map(std::istream& stream, const std::string& file);

// The bytes of an LMK .pf file, or of a .pcf file if the map has colour. A simulated map says so in its header.
std::string lmk_file_bytes(const LightMap& map);

}  // namespace screenproof
