#include "analysis/io/edid/edid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <fstream>
#include <numeric>
#include <set>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/edid/blocks.hpp"

namespace screenproof {
namespace {

constexpr std::size_t extension_count_at = 126;
constexpr int cta_extension_tag = 0x02;

void read_descriptor(EdidBytes descriptor, Edid& edid) {
  constexpr int name_tag = 0xFC;
  constexpr int range_limits_tag = 0xFD;
  if (descriptor.word(0) != 0) {
    if (edid.native_resolution) return;
    const char* source = "EDID preferred timing";
    int fields = 1;
    if (descriptor.bit(17, 7)) fields = 2;  // An interlaced timing gives the lines of one field.
    edid.native_resolution = {
        {descriptor[2] | descriptor[4] >> 4 << 8, fields * (descriptor[5] | descriptor[7] >> 4 << 8)}, source};
    edid.native_resolutions.push_back(*edid.native_resolution);
    const ScreenSize size{1.0 * (descriptor[12] | descriptor[14] >> 4 << 8),
                          1.0 * (descriptor[13] | (descriptor[14] & 15) << 8)};
    // Some displays put their aspect ratio here, so it must agree with the size in centimetres.
    const bool agrees = !edid.size || std::abs(size.width_mm - edid.size->value.width_mm) <= 20;
    if (size.width_mm > 0 && size.height_mm > 0 && agrees) edid.size = {size, source};
  } else if (descriptor[3] == name_tag) {
    edid.name = descriptor.part(5, 13).text();
  } else if (descriptor[3] == range_limits_tag) {
    // A rate has one byte, and a flag that adds to it.
    constexpr int rate_offset_hz = 255;
    RefreshRange range{.min_hz = descriptor[5], .max_hz = descriptor[6]};
    if ((descriptor[4] & 3) == 3) range.min_hz += rate_offset_hz;
    if (descriptor.bit(4, 1)) range.max_hz += rate_offset_hz;
    add_refresh_range(edid, range);
  }
}

void read_base_block(EdidBytes block, Edid& edid) {
  const char* source = "EDID base block";
  for (const int shift : {10, 5, 0}) {
    edid.manufacturer += static_cast<char>('@' + ((block[8] << 8 | block[9]) >> shift & 31));
  }
  const int depth_code = block[20] >> 4 & 7;
  if (block[19] >= 4 && block.bit(20, 7) && depth_code >= 1 && depth_code <= 6) {
    edid.bits_per_channel = 4 + 2 * depth_code;
  }
  if (block[21] > 0 && block[22] > 0) edid.size = {{block[21] * 10.0, block[22] * 10.0}, source};
  const auto coordinate = [&](int index) {
    return (block[27 + index] << 2 | (block[25 + index / 4] >> (6 - 2 * (index % 4)) & 3)) / 1024.0;
  };
  const auto colour = [&](int index) { return Chromaticity{coordinate(2 * index), coordinate(2 * index + 1)}; };
  if (colour(0).x > 0 && colour(1).y > 0) edid.primaries = {{colour(0), colour(1), colour(2), colour(3)}, source};
  for (std::size_t at = 54; at < extension_count_at; at += 18) read_descriptor(block.part(at, 18), edid);
}

// A reader that cannot get past the first 256 bytes pads its dump: with blanks, or with those bytes again.
std::size_t blocks_before_padding(std::string_view bytes) {
  std::set<std::string_view> seen;
  for (; bytes.size() >= edid_block_bytes; bytes.remove_prefix(edid_block_bytes)) {
    const std::string_view block = bytes.substr(0, edid_block_bytes);
    const bool is_blank = block.find_first_not_of(block[0]) == std::string_view::npos;
    const bool starts_again = !seen.empty() && block.starts_with(edid_header);
    if (is_blank || starts_again || !seen.insert(block).second) break;
  }
  return seen.size();
}

void read_edid_blocks(std::string_view content, Edid& edid) {
  constexpr int displayid_tag = 0x70;
  const EdidBytes bytes(content);
  const std::size_t announced = announced_edid_blocks(bytes);
  const std::size_t present = blocks_before_padding(content);
  if (present == 0) throw InputError(edid.file.path, fmt::format("the EDID stops after {} bytes", bytes.size()));
  if (present < announced) {
    edid.damage.push_back(fmt::format("the file holds {} of the EDID's {} blocks", present, announced));
    if (announced > 1U + bytes[extension_count_at])
      edid.damage.back() += ": the program that read it ignored the HF-EEODB, which gives their number";
  }
  for (std::size_t number = 0; number < present; ++number) {
    const EdidBytes block = bytes.part(number * edid_block_bytes, edid_block_bytes);
    if (!block.sums_to_zero()) {
      // Past the announced count, only a sound block is an extension: dumps are often padded.
      if (number >= announced) continue;
      edid.damage.push_back(fmt::format("block {} has a wrong checksum", number));
    }
    if (number == 0) read_base_block(block, edid);
    if (block[0] == cta_extension_tag && block[1] >= 3 && block[2] > 4)
      read_cta_blocks(block.part(4, block[2] - 4), edid);
    if (block[0] == displayid_tag) read_displayid_section(block.part(1, edid_block_bytes - 2), edid);
  }
}

void read_displayid_sections(EdidBytes bytes, Edid& edid) {
  std::size_t at = 0;
  for (int number = 0; number <= bytes[3]; ++number) {
    const std::size_t length = bytes[at + 1] + displayid_frame_bytes;
    const EdidBytes section = bytes.part(at, length);
    if (section.size() < length || !section.sums_to_zero()) {
      edid.damage.push_back(fmt::format("DisplayID section {} is missing or has a wrong checksum", number));
      return;
    }
    read_displayid_section(section, edid);
    at += length;
  }
}

// Reads to the end instead of trusting the size, which sysfs gives as 0.
std::string read_up_to(const Path& path, std::size_t bytes) {
  std::error_code ignored;
  if (!std::filesystem::is_regular_file(path, ignored)) return {};
  std::ifstream stream(path, std::ios::binary);
  std::string content(bytes, '\0');
  stream.read(content.data(), static_cast<std::streamsize>(bytes));
  content.resize(static_cast<std::size_t>(stream.gcount()));
  return content;
}

Path edid_file_at(const Path& path) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(path / "edid", ignored)) return path / "edid";
  return path;
}

}  // namespace

bool EdidBytes::sums_to_zero() const { return (std::accumulate(bytes_.begin(), bytes_.end(), 0) & 0xFF) == 0; }

std::string EdidBytes::text() const {
  const auto end = std::find_if(bytes_.begin(), bytes_.end(), [](char c) { return c < ' ' || c > '~'; });
  return std::string(trim(std::string(bytes_.begin(), end)));
}

std::size_t announced_edid_blocks(EdidBytes bytes) {
  // HDMI 2.1 keeps the base block's count at 1 for old sources. The true one is in an HF-EEODB, which must be the
  // first data block of the first extension.
  constexpr int extended_tag = 7;
  constexpr int eeodb_tag = 0x78;
  const EdidBytes first = bytes.part(edid_block_bytes, edid_block_bytes);
  const bool has_eeodb = first[0] == cta_extension_tag && first[1] >= 3 && first[2] >= 7 &&
                         first[4] >> 5 == extended_tag && (first[4] & 31) >= 2 && first[5] == eeodb_tag;
  if (has_eeodb && first[6] > 0) return 1 + first[6];
  return 1 + bytes[extension_count_at];
}

Edid parse_edid(std::string_view content, const std::string& file) {
  const std::string bytes = edid_bytes_in(content);
  if (bytes.empty()) throw InputError(file, "holds no EDID or DisplayID, as binary or as hex text");
  Edid edid{.file = {file, sha256_of(content)}};
  if (bytes.starts_with(edid_header)) {
    read_edid_blocks(bytes, edid);
    if (holds_several_displays(content))
      edid.damage.emplace_back("the file also holds another display's EDID, and only the first was read");
  } else {
    read_displayid_sections(EdidBytes(bytes), edid);
  }
  return edid;
}

bool is_edid_file(const Path& path) {
  constexpr std::size_t sniffed_bytes = 1 << 15;
  return !edid_bytes_in(read_up_to(edid_file_at(path), sniffed_bytes)).empty();
}

Edid read_edid(const Path& path) {
  const Path file = edid_file_at(path);
  std::string content = read_up_to(file, max_edid_file_bytes + 1);
  if (content.empty() && file.filename() == "edid" && std::filesystem::exists(file)) {
    throw InputError(text_of(file), "is empty: no display is connected there");
  }
  // The usual reader says why a file is missing, unreadable or too large.
  if (content.empty() || content.size() > max_edid_file_bytes) content = read_file(file, max_edid_file_bytes);
  return parse_edid(content, text_of(file));
}

}  // namespace screenproof
