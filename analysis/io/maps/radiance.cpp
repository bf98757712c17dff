// Radiance pictures:
//
//   #?RADIANCE
//   FORMAT=32-bit_rle_rgbe
//   EXPOSURE=0.5
//
//   -Y 300 +X 400
//   (scan lines: three mantissas and one exponent for each pixel, flat or run-length encoded)

#include <algorithm>
#include <cmath>
#include <locale>
#include <sstream>

#include "analysis/core/colour.hpp"
#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/maps/formats.hpp"
#include "analysis/io/maps/map_builder.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

constexpr double lumens_per_watt = 179;
constexpr Primaries radiance_primaries{{0.640, 0.330}, {0.290, 0.600}, {0.150, 0.060}, {1.0 / 3, 1.0 / 3}};
constexpr int mantissa_bits = 8;

struct Header {
  Matrix3 xyz_from_stored{};
  std::int64_t scan_lines = 0;
  std::int64_t line_length = 0;
  MapOrientation orientation;
  std::size_t bytes = 0;
};

std::vector<double> numbers_after_key(const MapSource& source, std::string_view line, std::size_t count) {
  std::vector<double> numbers;
  for (const std::string_view word : split(line.substr(line.find('=') + 1), ' ')) {
    if (const std::optional<double> number = parse_number(word)) numbers.push_back(*number);
  }
  if (numbers.size() != count) {
    throw InputError(source.file, "has a header line that cannot be read: " + std::string(line.substr(0, 60)));
  }
  return numbers;
}

void parse_resolution(const MapSource& source, std::string_view line, Header& header) {
  std::istringstream words{std::string(line)};
  words.imbue(std::locale::classic());
  std::string slow;
  std::string fast;
  words >> slow >> header.scan_lines >> fast >> header.line_length;
  header.orientation.transposed = slow.ends_with('X');
  std::string across = fast;
  std::string down = slow;
  if (header.orientation.transposed) std::swap(across, down);
  if (!words || (across != "+X" && across != "-X") || (down != "+Y" && down != "-Y")) {
    throw InputError(source.file, "is a Radiance picture with no valid size after its header");
  }
  header.orientation.right_to_left = across == "-X";
  header.orientation.bottom_to_top = down == "+Y";
}

Header parse_header(const MapSource& source) {
  const std::vector<std::string_view> lines = split(source.head, '\n');
  Primaries primaries = radiance_primaries;
  Vector3 applied_gains{1, 1, 1};
  bool holds_xyz = false;
  Header header;
  std::size_t at = 0;
  for (; at < lines.size() && !lines[at].empty() && lines[at] != "\r"; ++at) {
    // Indented lines are the history of earlier files, and do not apply.
    const std::string_view line = lines[at];
    if (line.starts_with("FORMAT=")) {
      holds_xyz = contains(line, "xyze");
      if (!holds_xyz && !contains(line, "rgbe")) throw InputError(source.file, "is neither RGBE nor XYZE");
    } else if (line.starts_with("EXPOSURE=")) {
      for (double& gain : applied_gains) gain *= numbers_after_key(source, line, 1)[0];
    } else if (line.starts_with("COLORCORR=")) {
      for (std::size_t i = 0; i < 3; ++i) applied_gains[i] *= numbers_after_key(source, line, 3)[i];
    } else if (line.starts_with("PRIMARIES=")) {
      const std::vector<double> xy = numbers_after_key(source, line, 8);
      primaries = {{xy[0], xy[1]}, {xy[2], xy[3]}, {xy[4], xy[5]}, {xy[6], xy[7]}};
    }
  }
  if (at + 2 >= lines.size()) throw InputError(source.file, "is a Radiance picture whose header never ends");
  parse_resolution(source, lines[at + 1], header);
  header.bytes = static_cast<std::size_t>(lines[at + 2].data() - source.head.data());

  // XYZE is in cd/m2 already.
  header.xyz_from_stored = {{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  double to_candelas = 1;
  if (!holds_xyz) {
    header.xyz_from_stored = xyz_from_rgb(primaries);
    to_candelas = lumens_per_watt;
  }
  for (Vector3& weights : header.xyz_from_stored) {
    for (std::size_t i = 0; i < 3; ++i) {
      weights[i] *= to_candelas / applied_gains[i];
      if (!std::isfinite(weights[i]) || applied_gains[i] <= 0) {
        throw InputError(source.file, "has an impossible EXPOSURE, COLORCORR or PRIMARIES line");
      }
    }
  }
  return header;
}

using Rgbe = std::array<std::uint8_t, 4>;

class ScanLineReader {
 public:
  ScanLineReader(const MapSource& source, std::size_t length) : source_(source), pixels_(length) {}

  const std::vector<Rgbe>& next() {
    constexpr std::size_t shortest_encoded = 8;
    const Rgbe first = next_pixel();
    if (pixels_.size() < shortest_encoded || first[0] != 2 || first[1] != 2 || first[2] >= 128) {
      read_flat(first);
    } else {
      if (first[2] * std::size_t{256} + first[3] != pixels_.size()) throw damaged();
      for (std::size_t component = 0; component < first.size(); ++component) read_runs(component);
    }
    return pixels_;
  }

 private:
  InputError damaged() const { return {source_.file, "has a damaged scan line. Export or copy it again"}; }

  std::uint8_t next_byte() {
    const int byte = source_.stream.rdbuf()->sbumpc();
    if (byte < 0) throw InputError(source_.file, "is cut short. Export or copy it again");
    return static_cast<std::uint8_t>(byte);
  }

  Rgbe next_pixel() { return {next_byte(), next_byte(), next_byte(), next_byte()}; }

  void read_runs(std::size_t component) {
    for (std::size_t x = 0; x < pixels_.size();) {
      const std::size_t code = next_byte();
      const bool repeats = code > 128;
      std::size_t count = code;
      if (repeats) count -= 128;
      if (count == 0 || count > pixels_.size() - x) throw damaged();
      std::uint8_t value = 0;
      for (std::size_t i = 0; i < count; ++i) {
        if (i == 0 || !repeats) value = next_byte();
        pixels_[x++][component] = value;
      }
    }
  }

  // In the older encoding, the mantissas 1, 1, 1 repeat the last pixel; each further one in a row counts 256 times.
  void read_flat(Rgbe first) {
    constexpr int highest_shift = 16;
    pixels_[0] = first;
    int shift = 0;
    for (std::size_t x = 1; x < pixels_.size();) {
      const Rgbe pixel = next_pixel();
      if (pixel[0] != 1 || pixel[1] != 1 || pixel[2] != 1) {
        pixels_[x++] = pixel;
        shift = 0;
        continue;
      }
      const std::size_t count = std::size_t{pixel[3]} << shift;
      if (shift > highest_shift || count > pixels_.size() - x) throw damaged();
      std::fill_n(&pixels_[x], count, pixels_[x - 1]);
      x += count;
      shift += 8;
    }
  }

  const MapSource& source_;
  std::vector<Rgbe> pixels_;
};

}  // namespace

std::optional<LightMap> read_radiance_map(const MapSource& source) {
  if (!source.head.starts_with("#?RADIANCE") && !source.head.starts_with("#?RGBE")) return std::nullopt;
  const Header header = parse_header(source);
  MapBuilder builder(source.file, header.line_length, header.scan_lines, 3);
  std::array<double, 256> scales{};  // By exponent; zero stands for black.
  for (int exponent = 1; exponent < 256; ++exponent) scales[exponent] = std::ldexp(1, exponent - 128 - mantissa_bits);

  source.seek(header.bytes);
  ScanLineReader reader(source, header.line_length);
  std::vector<float> row(header.line_length * 3);
  for (std::int64_t line = 0; line < header.scan_lines; ++line) {
    float* value = row.data();
    for (const Rgbe& pixel : reader.next()) {
      for (const Vector3& weights : header.xyz_from_stored) {
        // Writers truncate the mantissa, so the middle of its step is the best estimate.
        const double sum =
            weights[0] * (pixel[0] + 0.5) + weights[1] * (pixel[1] + 0.5) + weights[2] * (pixel[2] + 0.5);
        *value++ = static_cast<float>(sum * scales[pixel[3]]);
      }
    }
    builder.add_row(row);
  }
  LightMap map = builder.finish("Radiance picture", header.orientation);
  map.bits = mantissa_bits;
  return map;
}

}  // namespace screenproof
