// TechnoTeam's binary .pf and .pcf:
//
//   Typ=Pic98::TPlane<float>
//   Lines=300
//   Columns=400
//   (a NUL, then little-endian pixels, row by row, to the end of the file)

#include <fmt/core.h>

#include <algorithm>
#include <bit>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/maps/formats.hpp"
#include "analysis/io/maps/map.hpp"
#include "analysis/io/maps/map_builder.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

static_assert(std::endian::native == std::endian::little, "LMK pixels are read and written as they lie in memory");

constexpr std::string_view luminance_type = "Pic98::TPlane<float>";
constexpr std::string_view colour_type = "Pic98::TPlane<Pic98::TRGBFloatPixel>";

std::string_view header_value(std::string_view header, std::string_view key) {
  for (const std::string_view line : split(header, '\n')) {
    const std::size_t equals = line.find('=');
    if (equals != std::string_view::npos && trim(line.substr(0, equals)) == key) return trim(line.substr(equals + 1));
  }
  return {};
}

std::int64_t header_count(const MapSource& source, std::string_view header, std::string_view key) {
  constexpr double highest = 1e9;
  const std::optional<double> count = parse_number(header_value(header, key));
  if (!count || *count < 1 || *count > highest) {
    throw InputError(source.file, fmt::format("is an LMK image with no valid \"{}\" line", key));
  }
  return static_cast<std::int64_t>(*count);
}

// Pixels are counted from the end of the file, so a file of the wrong length would give shifted nonsense.
void check_header_ends_at(const MapSource& source, std::size_t pixels_start) {
  constexpr std::size_t longest_terminator = 4;
  std::string ending(2, ' ');
  source.seek(pixels_start - ending.size());
  source.read(ending.data(), ending.size());
  const bool terminated = ending[1] == '\0' || (ending[1] == '\n' && ending[0] != '\r');
  const std::size_t first_nul = source.head.find('\0');
  if (!terminated || (first_nul != std::string::npos && first_nul + longest_terminator < pixels_start)) {
    throw InputError(source.file, "is not as long as its Lines and Columns say. Export or copy it again");
  }
}

}  // namespace

std::optional<LightMap> read_lmk_map(const MapSource& source) {
  if (!source.head.starts_with("Typ=")) return std::nullopt;
  const std::string_view header = std::string_view(source.head).substr(0, source.head.find('\0'));
  const std::string_view type = header_value(header, "Typ");
  if (type != luminance_type && type != colour_type) {
    throw InputError(source.file, "is an LMK image of neither luminance nor colour. Save it as .pf or .pcf");
  }
  int channels = 1;
  const char* format = "LMK luminance image";
  if (type == colour_type) {
    channels = 3;
    format = "LMK colour image";
  }
  const std::int64_t columns = header_count(source, header, "Columns");
  const std::int64_t lines = header_count(source, header, "Lines");
  MapBuilder builder(source.file, columns, lines, channels);
  std::vector<float> row(columns * channels);
  const std::size_t row_bytes = row.size() * sizeof(float);
  if (row_bytes * lines + type.size() > source.bytes) {
    throw InputError(source.file, fmt::format("is cut short: {} x {} pixels need {} bytes, and it has {}", columns,
                                              lines, row_bytes * lines, source.bytes));
  }
  const std::size_t pixels_start = source.bytes - row_bytes * lines;
  check_header_ends_at(source, pixels_start);
  for (std::int64_t line = 0; line < lines; ++line) {
    source.read(row.data(), row_bytes);
    if (channels == 3) xyz_from_lmk_colour(row);
    builder.add_row(row);
  }
  LightMap map = builder.finish(format);
  map.simulated = header_value(header, "Camera").starts_with("Simulated");
  return map;
}

std::string lmk_file_bytes(const LightMap& map) {
  std::string bytes = fmt::format("Typ={}\r\nLines={}\r\nColumns={}\r\nFirstLine=1\r\nFirstColumn=1\r\n",
                                  map.has_colour() ? colour_type : luminance_type, map.size().height, map.size().width);
  if (map.simulated) bytes += "Camera=Simulated imaging colourimeter\r\n";
  bytes += "\r\n";
  bytes += '\0';
  const auto append = [&](std::span<const float> values) {
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size_bytes());
  };
  if (!map.has_colour()) append(map.luminance.pixels());
  for (std::size_t i = 0; i < map.x.pixels().size(); ++i) {
    append(lmk_colour_from_xyz(map.x.pixels()[i], map.luminance.pixels()[i], map.z.pixels()[i]));
  }
  return bytes;
}

}  // namespace screenproof
