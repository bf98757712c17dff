#pragma once

// The one place where bytes become text and text becomes numbers.

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/file.hpp"

namespace screenproof {

constexpr std::size_t max_text_bytes = std::size_t{64} << 20;

// To UTF-8 with "\n" line ends, from UTF-8, UTF-16 or UTF-32 with or without a byte-order mark. What is not valid
// UTF-8 is read as Windows-1252, which leaves numbers and ASCII names right in every legacy code page.
std::string decode_text(std::string bytes);
std::string read_text(const Path& path, std::size_t max_bytes = max_text_bytes);
// Replaces what is not valid UTF-8, as decode_text does, and changes nothing else.
std::string valid_utf8(std::string text);

// With an ordinary space for each no-break, narrow or thin one, as word processors and French locales write them.
std::string with_plain_spaces(std::string_view text);

enum class DecimalMark { either, point, comma };

// A finite number, with an optional sign, exponent and digit groups ("1,234.5", "1.234,5", "1 234,5").
// A lone mark that is not the given one gives nothing, since "1,234" could mean two things.
std::optional<double> parse_number(std::string_view text, DecimalMark mark = DecimalMark::either);

}  // namespace screenproof
