#include "analysis/io/text/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

using namespace std::string_view_literals;

constexpr char32_t replacement_character = 0xFFFD;

void append_utf8(std::string& text, char32_t code) {
  if (code > 0x10FFFF || (code >= 0xD800 && code < 0xE000)) code = replacement_character;
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  int tail_bytes = 1;
  if (code >= 0x800) tail_bytes = 2;
  if (code >= 0x10000) tail_bytes = 3;
  text += static_cast<char>((0xFF80 >> tail_bytes) | (code >> (6 * tail_bytes)));
  for (int i = tail_bytes - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((code >> (6 * i)) & 0x3F));
}

struct WideEncoding {
  std::size_t unit_bytes;
  bool big_endian;
};

std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (bytes.starts_with("\xFF\xFE")) return WideEncoding{2, false};
  if (bytes.starts_with("\xFE\xFF")) return WideEncoding{2, true};
  // Without a mark, mostly-ASCII UTF-16 has a zero in every other byte.
  const std::size_t pairs = std::min<std::size_t>(bytes.size(), 1024) / 2;
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < 2 * pairs; ++i) {
    if (bytes[i] == '\0') ++zeros[i % 2];
  }
  if (std::max(zeros[0], zeros[1]) * 2 > pairs && std::min(zeros[0], zeros[1]) * 8 < pairs) {
    return WideEncoding{2, zeros[0] > zeros[1]};
  }
  return std::nullopt;
}

std::string from_wide(std::string_view bytes, WideEncoding encoding) {
  const auto unit_at = [&](std::size_t at) {
    char32_t unit = 0;
    for (std::size_t i = 0; i < encoding.unit_bytes; ++i) {
      std::size_t place = i;
      if (!encoding.big_endian) place = encoding.unit_bytes - 1 - i;
      unit = unit << 8 | static_cast<unsigned char>(bytes[at + place]);
    }
    return unit;
  };
  std::string text;
  text.reserve(bytes.size() / encoding.unit_bytes);
  for (std::size_t at = 0; at + encoding.unit_bytes <= bytes.size(); at += encoding.unit_bytes) {
    char32_t code = unit_at(at);
    if (encoding.unit_bytes == 2 && code >> 10 == 0x36 && at + 4 <= bytes.size() && unit_at(at + 2) >> 10 == 0x37) {
      at += 2;
      code = 0x10000 + ((code & 0x3FF) << 10 | (unit_at(at) & 0x3FF));
    }
    append_utf8(text, code);
  }
  return text;
}

// Zero if `text` does not start with a valid sequence of two or more bytes.
std::size_t utf8_sequence_bytes(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  if (lead < 0xC2 || lead > 0xF4) return 0;
  std::size_t count = 2;
  if (lead >= 0xE0) count = 3;
  if (lead >= 0xF0) count = 4;
  if (count > text.size()) return 0;
  char32_t code = lead & (0x7FU >> count);
  for (std::size_t i = 1; i < count; ++i) {
    if ((text[i] & 0xC0) != 0x80) return 0;
    code = code << 6 | (text[i] & 0x3F);
  }
  constexpr std::array<char32_t, 3> lowest_codes{0x80, 0x800, 0x10000};  // That need two, three and four bytes.
  const bool is_overlong = code < lowest_codes[count - 2];
  const bool is_surrogate = code >> 11 == 0x1B;
  if (is_overlong || is_surrogate || code > 0x10FFFF) return 0;
  return count;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  if (byte >= 0xA0) return byte;
  return from_0x80[byte - 0x80];
}

void unify_line_ends(std::string& text) {
  std::size_t kept = text.find('\r');
  if (kept == std::string::npos) return;
  for (std::size_t at = kept; at < text.size(); ++at) {
    if (text[at] != '\r') {
      text[kept++] = text[at];
    } else if (text[at + 1] != '\n') {
      text[kept++] = '\n';
    }
  }
  text.resize(kept);
}

std::optional<double> parse_plain(std::string_view text) {
  double number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (failure != std::errc{} || end != text.data() + text.size() || !std::isfinite(number)) return std::nullopt;
  return number;
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size())) {
    text.replace(at, from.size(), to);
  }
}

// False unless each mark follows a digit and stands before exactly three.
bool remove_group_marks(std::string& text, char mark) {
  const auto is_digit = [&](std::size_t at) { return at < text.size() && text[at] >= '0' && text[at] <= '9'; };
  for (auto at = text.find(mark); at != std::string::npos; at = text.find(mark, at)) {
    if (!is_digit(at - 1) || !is_digit(at + 1) || !is_digit(at + 2) || !is_digit(at + 3) || is_digit(at + 4))
      return false;
    text.erase(at, 1);
  }
  return true;
}

}  // namespace

std::string valid_utf8(std::string text) {
  const auto first = std::find_if(text.begin(), text.end(), [](char c) { return (c & 0x80) != 0; });
  if (first == text.end()) return text;
  std::string repaired;
  std::size_t copied = 0;
  for (auto at = static_cast<std::size_t>(first - text.begin()); at < text.size(); ++at) {
    if ((text[at] & 0x80) == 0) continue;
    if (const std::size_t count = utf8_sequence_bytes(std::string_view(text).substr(at))) {
      at += count - 1;
      continue;
    }
    repaired.append(text, copied, at - copied);
    append_utf8(repaired, from_windows_1252(static_cast<unsigned char>(text[at])));
    copied = at + 1;
  }
  if (copied == 0) return text;
  repaired.append(text, copied);
  return repaired;
}

std::string decode_text(std::string bytes) {
  const std::optional<WideEncoding> wide = wide_encoding_of(bytes);
  std::string text;
  if (wide) {
    text = from_wide(bytes, *wide);
  } else {
    text = valid_utf8(std::move(bytes));
  }
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  std::size_t start = 0;
  while (std::string_view(text).substr(start).starts_with(byte_order_mark)) start += byte_order_mark.size();
  text.erase(0, start);
  if (text.ends_with('\x1A')) text.pop_back();  // DOS's end-of-file mark.
  unify_line_ends(text);
  return text;
}

std::string read_text(const Path& path, std::size_t max_bytes) { return decode_text(read_file(path, max_bytes)); }

std::string with_plain_spaces(std::string_view text) {
  std::string plain(text);
  for (const std::string_view space : {"\u00A0"sv, "\u2007"sv, "\u2009"sv, "\u202F"sv}) replace_all(plain, space, " ");
  return plain;
}

std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  constexpr std::size_t longest_number = 400;
  text = trim(text);
  if (text.empty() || text.size() > longest_number) return std::nullopt;
  if (mark != DecimalMark::comma) {
    if (const std::optional<double> plain = parse_plain(text)) return plain;
  }
  std::string digits(trim(with_plain_spaces(text)));
  if (digits.starts_with('+') && !digits.starts_with("+-")) digits.erase(0, 1);
  replace_all(digits, "\xE2\x88\x92", "-");
  for (const std::string_view group : {"\xE2\x80\x99"sv, "'"sv}) replace_all(digits, group, " ");
  const std::size_t point = digits.rfind('.');
  const std::size_t comma = digits.rfind(',');
  const bool has_point = point != std::string::npos;
  const bool has_comma = comma != std::string::npos;
  if (has_point && !has_comma && mark == DecimalMark::comma) return std::nullopt;
  if (has_comma && !has_point && mark == DecimalMark::point) return std::nullopt;
  // With both, the first groups the thousands.
  if (has_point && has_comma && !remove_group_marks(digits, point < comma ? '.' : ',')) return std::nullopt;
  if (!remove_group_marks(digits, ' ')) return std::nullopt;
  std::replace(digits.begin(), digits.end(), ',', '.');
  return parse_plain(digits);
}

}  // namespace screenproof
