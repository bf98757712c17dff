#include "capture/simulated/simulated_edid.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <initializer_list>
#include <numeric>

namespace screenproof {
namespace {

constexpr std::size_t block_bytes = 128;

void append(std::string& bytes, std::initializer_list<int> values) {
  for (const int value : values) bytes += static_cast<char>(value & 0xFF);
}

int whole(double value) { return static_cast<int>(std::lround(value)); }

std::string with_checksum(std::string bytes, std::size_t length) {
  bytes.resize(length - 1);
  append(bytes, {-std::accumulate(bytes.begin(), bytes.end(), 0)});
  return bytes;
}

void append_chromaticities(std::string& bytes, const Primaries& primaries) {
  std::array<int, 8> codes{};
  std::size_t count = 0;
  for (const Chromaticity& colour : {primaries.red, primaries.green, primaries.blue, primaries.white}) {
    codes[count++] = whole(colour.x * 1024);
    codes[count++] = whole(colour.y * 1024);
  }
  for (const std::size_t first : {0, 4}) {
    append(bytes, {(codes[first] & 3) << 6 | (codes[first + 1] & 3) << 4 | (codes[first + 2] & 3) << 2 |
                   (codes[first + 3] & 3)});
  }
  for (const int code : codes) append(bytes, {code >> 2});
}

// At 60 Hz, with reduced blanking.
void append_preferred_timing(std::string& bytes, const SimulatedIdentity& identity) {
  constexpr int horizontal_blank = 160;
  constexpr int vertical_blank = 41;
  const int width = identity.resolution.width;
  const int height = identity.resolution.height;
  const int clock = whole(60.0 * (width + horizontal_blank) * (height + vertical_blank) / 10'000);
  const int width_mm = whole(identity.size.width_mm);
  const int height_mm = whole(identity.size.height_mm);
  append(bytes,
         {clock, clock >> 8, width, horizontal_blank, width >> 8 << 4, height, vertical_blank, height >> 8 << 4});
  append(bytes, {48, 32, 0x35, 0, width_mm, height_mm, width_mm >> 8 << 4 | height_mm >> 8, 0, 0, 0x1A});
}

std::string base_block(const SimulatedIdentity& identity) {
  constexpr int maker_sim = ('S' - '@') << 10 | ('I' - '@') << 5 | ('M' - '@');
  std::string bytes;
  append(bytes, {0, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0, maker_sim >> 8, maker_sim, 1, 0, 0, 0, 0, 0, 0, 34, 1, 4});
  // A 10-bit DisplayPort input, the size, gamma 2.2, and a native preferred timing.
  append(bytes, {0xB5, whole(identity.size.width_mm / 10), whole(identity.size.height_mm / 10), 120, 0x02});
  append_chromaticities(bytes, identity.primaries);
  bytes.append(3, '\0').append(16, '\1');
  append_preferred_timing(bytes, identity);
  append(bytes, {0, 0, 0, 0xFC, 0});
  bytes += "Simulated\n   ";
  for (int unused = 0; unused < 2; ++unused) {
    append(bytes, {0, 0, 0, 0x10});
    bytes.append(14, '\0');
  }
  const int extensions =
      static_cast<int>(identity.hdr.has_value()) + static_cast<int>(identity.adaptive_sync.has_value());
  append(bytes, {extensions});
  return with_checksum(bytes, block_bytes);
}

std::string cta_block(const SimulatedIdentity::Hdr& hdr) {
  const auto code = [](double luminance) {
    return static_cast<int>(std::clamp(std::ceil(32 * std::log2(luminance / 50)), 1.0, 255.0));
  };
  const int min_code = std::clamp(whole(255 * std::sqrt(100 * hdr.min_luminance / hdr.max_luminance)), 1, 255);
  std::string bytes;
  append(bytes, {0x02, 3, 18, 0x80});
  append(bytes, {0xE2, 0, 0x4A});     // Selectable RGB range.
  append(bytes, {0xE3, 5, 0x80, 0});  // BT.2020 RGB.
  append(bytes, {0xE6, 6, 0x05, 1, code(hdr.max_luminance), code(hdr.max_frame_average_luminance), min_code});
  return with_checksum(bytes, block_bytes);
}

std::string displayid_block(const RefreshRange& range) {
  constexpr std::size_t section_bytes = block_bytes - 2;
  const auto quarters = [](const std::optional<Milliseconds>& tolerance) {
    return whole(4 * tolerance.value_or(Milliseconds(0)).count());
  };
  std::string section;
  append(section, {0x20, section_bytes - 5, 2, 0, 0x2B, 0, 6, 0x27, quarters(range.increase_tolerance), range.min_hz,
                   range.max_hz - 1, (range.max_hz - 1) >> 8, quarters(range.decrease_tolerance)});
  return with_checksum("\x70" + with_checksum(section, section_bytes), block_bytes);
}

}  // namespace

std::string simulated_edid(const SimulatedIdentity& identity) {
  std::string bytes = base_block(identity);
  if (identity.hdr) bytes += cta_block(*identity.hdr);
  if (identity.adaptive_sync) bytes += displayid_block(*identity.adaptive_sync);
  return bytes;
}

}  // namespace screenproof
