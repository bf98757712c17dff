#include "analysis/io/edid/edid.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <fstream>
#include <numeric>
#include <tuple>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/edid/blocks.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view edid_header = "\0\xFF\xFF\xFF\xFF\xFF\xFF\0"sv;
constexpr std::size_t edid_block_bytes = 128;
constexpr std::size_t extension_count_at = 126;
constexpr std::size_t displayid_frame_bytes = 5;  // Four of header, and the checksum.

bool is_displayid(std::string_view content) {
  const EdidBytes bytes(content);
  const std::size_t length = bytes[1] + displayid_frame_bytes;
  const bool known_version = bytes[0] == 0x20 || bytes[0] == 0x21 || (bytes[0] >= 0x11 && bytes[0] <= 0x13);
  // The use case is a small number, which sets it apart from text that starts with a space.
  return known_version && bytes[1] >= 3 && bytes[2] <= 8 && bytes.size() >= length &&
         bytes.part(0, length).sums_to_zero();
}

// Nothing unless the whole word is pairs of hex digits.
std::optional<std::string> hex_word(std::string_view word) {
  if (word.starts_with("0x") || word.starts_with("0X")) word.remove_prefix(2);
  if (word.size() % 2 != 0) return std::nullopt;
  std::string bytes;
  for (; !word.empty(); word.remove_prefix(2)) {
    unsigned byte = 0;
    if (std::from_chars(word.data(), word.data() + 2, byte, 16).ptr != word.data() + 2) return std::nullopt;
    bytes += static_cast<char>(byte);
  }
  return bytes;
}

// The bytes on one line of a dump, without the address or label before them and the characters after.
std::string hex_line(std::string_view line) {
  constexpr std::size_t bytes_after_an_address = 16;
  const std::size_t label_end = line.find_first_of(":|={");
  const bool labelled = label_end <= 10 || contains(line, "hex:") || contains(line, "{");
  if (contains(line, "hex:")) {
    line.remove_prefix(line.find(':') + 1);
  } else if (labelled) {
    line.remove_prefix(label_end + 1);
  }
  std::string spaced(line);
  for (std::size_t at = 0; (at = spaced.find("\u00A0", at)) != std::string::npos;) spaced.replace(at, 2, " ");
  std::replace_if(
      spaced.begin(), spaced.end(), [](char c) { return contains(",;\t\\{}", std::string_view(&c, 1)); }, ' ');
  std::vector<std::string_view> words = split(spaced, ' ');
  std::erase(words, ""sv);
  const bool addressed = words.size() > 8 && words[1].size() == 2 && words[0].size() > 2;
  std::string bytes;
  constexpr std::size_t fewest_bytes_in_a_dump = 8;  // Fewer, before other words, are prose that happens to be hex.
  for (auto i = static_cast<std::size_t>(addressed); i < words.size(); ++i) {
    const std::optional<std::string> more = hex_word(words[i]);
    if (!more && bytes.size() < fewest_bytes_in_a_dump) return {};
    if (!more) return bytes;
    const bool in_character_column =
        (labelled || addressed) && bytes.size() == bytes_after_an_address && more->size() > 2;
    if (in_character_column) break;
    bytes += *more;
  }
  return bytes;
}

// The first EDID or DisplayID in a hex dump; empty if there is none.
std::string from_hex_text(std::string_view content) {
  const std::string text = decode_text(std::string(content));
  std::string bytes;
  for (const std::string_view line : split(text, '\n')) {
    const std::string more = hex_line(line);
    const bool started = bytes.starts_with(edid_header);
    if (more.starts_with(edid_header)) {
      if (started) break;
      bytes.clear();
    }
    bytes += more;
    if (!more.empty() || trim(line).empty()) continue;
    const std::size_t announced = edid_block_bytes * (1 + EdidBytes(bytes)[extension_count_at]);
    if (started && (bytes.size() >= announced || trim(line).starts_with("---"))) break;
    if (!started && is_displayid(bytes)) break;
    if (!started) bytes.clear();
  }
  if (!bytes.starts_with(edid_header) && !is_displayid(bytes)) return {};
  return bytes;
}

std::string binary_form(std::string_view content) {
  if (content.starts_with(edid_header) || is_displayid(content)) return std::string(content);
  return from_hex_text(content);
}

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

void read_edid_blocks(EdidBytes bytes, Edid& edid) {
  constexpr int cta_tag = 0x02;
  constexpr int displayid_tag = 0x70;
  const std::size_t announced = 1 + bytes[extension_count_at];
  const std::size_t present = bytes.size() / edid_block_bytes;
  if (present == 0) throw InputError(edid.file.path, fmt::format("the EDID stops after {} bytes", bytes.size()));
  if (present < announced) {
    edid.damage.push_back(fmt::format("the file holds {} of the EDID's {} blocks", present, announced));
  }
  for (std::size_t number = 0; number < present; ++number) {
    const EdidBytes block = bytes.part(number * edid_block_bytes, edid_block_bytes);
    if (!block.sums_to_zero()) {
      // Past the announced count, only a sound block is an extension: dumps are often padded.
      if (number >= announced) continue;
      edid.damage.push_back(fmt::format("block {} has a wrong checksum", number));
    }
    if (number == 0) read_base_block(block, edid);
    if (block[0] == cta_tag && block[1] >= 3 && block[2] > 4) read_cta_blocks(block.part(4, block[2] - 4), edid);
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

std::string_view name_of(RefreshRange::Source source) {
  constexpr std::array names{"DisplayID Adaptive-Sync block"sv, "DisplayID dynamic range block"sv, "AMD block"sv,
                             "range limits descriptor"sv, "HDMI Forum block"sv};
  return names.at(static_cast<std::size_t>(source));
}

Edid parse_edid(std::string_view content, const std::string& file) {
  const std::string bytes = binary_form(content);
  if (bytes.empty()) throw InputError(file, "holds no EDID or DisplayID, as binary or as hex text");
  Edid edid{.file = {file, sha256_of(content)}};
  if (bytes.starts_with(edid_header)) {
    read_edid_blocks(EdidBytes(bytes), edid);
  } else {
    read_displayid_sections(EdidBytes(bytes), edid);
  }
  return edid;
}

bool is_edid_file(const Path& path) {
  constexpr std::size_t sniffed_bytes = 1 << 15;
  return !binary_form(read_up_to(edid_file_at(path), sniffed_bytes)).empty();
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

std::optional<RefreshRange> choose_refresh_range(const Edid& edid, const RangeWanted& wanted) {
  const auto merit = [&](const RefreshRange& range) {
    return std::tuple(-static_cast<int>(range.source), range.max_hz == wanted.max_hz,
                      range.min_hz <= wanted.reaching_down_to_hz.value_or(range.min_hz), range.max_hz, -range.min_hz);
  };
  const auto best = std::max_element(edid.refresh_ranges.begin(), edid.refresh_ranges.end(),
                                     [&](const RefreshRange& a, const RefreshRange& b) { return merit(a) < merit(b); });
  if (best == edid.refresh_ranges.end()) return std::nullopt;
  return *best;
}

}  // namespace screenproof
