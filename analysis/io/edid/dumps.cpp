// Finds the bytes in a file, which may be binary or any of the usual hex dumps.

#include <algorithm>
#include <charconv>
#include <set>

#include "analysis/core/strings.hpp"
#include "analysis/io/edid/blocks.hpp"
#include "analysis/io/text/text.hpp"

namespace screenproof {
namespace {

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

// `reg query` and `ioreg` print the whole EDID as one word, after its name. Empty for another line.
std::string edid_in_one_word(std::string_view line) {
  const std::size_t start = lower_case(line).find("00ffffffffffff00");
  if (start == std::string_view::npos) return {};
  line.remove_prefix(start);
  std::string bytes = hex_word(line.substr(0, line.find_first_not_of("0123456789abcdefABCDEF"))).value_or("");
  if (bytes.size() < edid_block_bytes) return {};
  return bytes;
}

// hexdump, od and xxd put a "*" for lines that repeat the one above. The address on the next line says how many.
void repeat_up_to_address(std::string_view line, std::string& bytes) {
  constexpr std::size_t line_bytes = 16;
  constexpr std::size_t octal_address_digits = 7;  // od's, unless it is asked for hex. The others print eight.
  constexpr std::size_t longest_edid_bytes = 256 * edid_block_bytes;
  const std::string_view digits = line.substr(0, line.find_first_of(" :\t"));
  int base = 16;
  if (digits.size() == octal_address_digits) base = 8;
  std::size_t address = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), address, base);
  if (bytes.size() < line_bytes || address > longest_edid_bytes) return;
  const std::string repeated = bytes.substr(bytes.size() - line_bytes);
  while (bytes.size() + line_bytes <= address) bytes += repeated;
}

// The bytes on one line of a dump, without the address or label before them and the characters after.
std::string hex_line(std::string_view line) {
  constexpr std::size_t bytes_after_an_address = 16;
  if (std::string whole = edid_in_one_word(line); !whole.empty()) return whole;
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
  std::erase(words, std::string_view());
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
  bool repeats = false;
  for (const std::string_view line : split(text, '\n')) {
    if (repeats) repeat_up_to_address(trim(line), bytes);
    repeats = trim(line) == "*";
    if (repeats) continue;
    const std::string more = hex_line(line);
    const bool started = bytes.starts_with(edid_header);
    if (more.starts_with(edid_header)) {
      if (started) break;
      bytes.clear();
    }
    bytes += more;
    if (!more.empty() || trim(line).empty()) continue;
    const std::size_t announced = edid_block_bytes * announced_edid_blocks(EdidBytes(bytes));
    if (started && (bytes.size() >= announced || trim(line).starts_with("---"))) break;
    if (!started && is_displayid(bytes)) break;
    if (!started) bytes.clear();
  }
  if (!bytes.starts_with(edid_header) && !is_displayid(bytes)) return {};
  return bytes;
}

}  // namespace

std::string edid_bytes_in(std::string_view content) {
  if (content.starts_with(edid_header) || is_displayid(content)) return std::string(content);
  return from_hex_text(content);
}

bool holds_several_displays(std::string_view content) {
  // The header, and then the maker, the product and the serial number.
  constexpr std::size_t identity_bytes = 16;
  std::set<std::string> identities;
  const auto note = [&](std::string_view bytes) {
    if (bytes.starts_with(edid_header) && bytes.size() >= identity_bytes)
      identities.emplace(bytes.substr(0, identity_bytes));
  };
  if (content.starts_with(edid_header)) {
    for (std::size_t at = 0; at < content.size(); at += edid_block_bytes) note(content.substr(at));
  } else {
    const std::string text = decode_text(std::string(content));
    for (const std::string_view line : split(text, '\n')) note(hex_line(line));
  }
  return identities.size() > 1;
}

}  // namespace screenproof
