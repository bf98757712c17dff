#pragma once

// The parts of the EDID reader that its files share.

#include <cstddef>
#include <string>
#include <string_view>

#include "analysis/io/edid/edid.hpp"

namespace screenproof {

// Reads as zero past its end, so that a block which lies about its length cannot lead outside it.
class EdidBytes {
 public:
  explicit EdidBytes(std::string_view bytes) : bytes_(bytes) {}

  std::size_t size() const { return bytes_.size(); }
  int operator[](std::size_t at) const { return at < size() ? static_cast<unsigned char>(bytes_[at]) : 0; }
  int word(std::size_t at) const { return (*this)[at] | (*this)[at + 1] << 8; }
  bool bit(std::size_t at, int number) const { return ((*this)[at] >> number & 1) != 0; }
  EdidBytes part(std::size_t from, std::size_t count) const {
    return EdidBytes(from < size() ? bytes_.substr(from, count) : std::string_view());
  }
  bool sums_to_zero() const;
  // Up to the first character that is not printable ASCII.
  std::string text() const;

 private:
  std::string_view bytes_;
};

constexpr std::string_view edid_header{"\0\xFF\xFF\xFF\xFF\xFF\xFF\0", 8};
constexpr std::size_t edid_block_bytes = 128;
constexpr std::size_t displayid_frame_bytes = 5;  // Four of header, and the checksum.

// The bytes of the first EDID or DisplayID in a file's content, binary or hex text. Empty if there is none.
std::string edid_bytes_in(std::string_view content);
// Whether a second display's EDID follows the first, as in `xrandr --verbose` with two monitors.
bool holds_several_displays(std::string_view content);
// How many blocks the EDID has, its base block included.
std::size_t announced_edid_blocks(EdidBytes bytes);

void add_refresh_range(Edid& edid, const RefreshRange& range);
// A run of CTA-861 data blocks, as in a CTA extension or nested in a DisplayID.
void read_cta_blocks(EdidBytes blocks, Edid& edid);
// `section` starts at the version byte.
void read_displayid_section(EdidBytes section, Edid& edid);

}  // namespace screenproof
