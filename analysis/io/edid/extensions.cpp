// CTA-861 and DisplayID data blocks.

#include <algorithm>
#include <cmath>

#include "analysis/io/edid/blocks.hpp"

namespace screenproof {
namespace {

using Source = RefreshRange::Source;

constexpr int amd_oui = 0x00001A;
constexpr int hdmi_forum_oui = 0xC45DD8;
constexpr const char* cta_hdr_source = "CTA HDR static metadata block";
constexpr const char* parameters_source = "DisplayID display parameters block";

void read_amd_block(EdidBytes after_oui, Edid& edid) {
  int max_hz = after_oui[3];
  // From version 3, a second field has room for rates over 255 Hz.
  const int wide_max_hz = after_oui.word(10) & 0x3FF;
  if (after_oui[0] >= 3 && wide_max_hz > 0) max_hz = wide_max_hz;
  add_refresh_range(edid, {after_oui[2], max_hz, Source::amd_block});
}

void read_hdmi_forum_block(EdidBytes block, Edid& edid) {
  add_refresh_range(edid, {block[8] & 63, block[9] + 256 * (block[8] >> 6), Source::hdmi_forum_block});
}

// These replace a DisplayID's luminances, as they do for operating systems.
void read_hdr_block(EdidBytes block, Edid& edid) {
  edid.has_cta_hdr_block = true;
  edid.supports_pq |= block.bit(1, 2);
  edid.supports_hlg |= block.bit(1, 3);
  edid.static_metadata_type_1 |= block.bit(2, 0);
  const auto luminance = [](int code) { return 50 * std::exp2(code / 32.0); };
  if (block[4] != 0) edid.max_frame_average_luminance = {luminance(block[4]), cta_hdr_source};
  if (block[3] == 0) return;
  edid.max_luminance = {luminance(block[3]), cta_hdr_source};
  edid.max_luminances.push_back(*edid.max_luminance);
  if (block[5] != 0) edid.min_luminance = {luminance(block[3]) * std::pow(block[5] / 255.0, 2) / 100, cta_hdr_source};
}

void read_extended_cta_block(EdidBytes block, Edid& edid) {
  enum Tag { video_capability = 0, colorimetry = 5, hdr_static_metadata = 6, hdmi_forum_sink = 0x79 };
  if (block[0] == video_capability) edid.selectable_rgb_range |= block.bit(1, 6);
  if (block[0] == colorimetry) edid.supports_bt2020 |= (block[1] & 0xE0) != 0;
  if (block[0] == hdr_static_metadata) read_hdr_block(block, edid);
  if (block[0] == hdmi_forum_sink) read_hdmi_forum_block(block, edid);
}

// An IEEE half float. A negative one, usually -0, means "not given".
void take_luminance(std::optional<Reported<double>>& into, int bits) {
  const int exponent = bits >> 10 & 31;
  const int fraction = bits & 1023;
  if (into || bits == 0 || bits >= 0x7C00) return;
  double value = std::ldexp(fraction + 1024, exponent - 25);
  if (exponent == 0) value = std::ldexp(fraction, -24);  // Subnormal: no leading one.
  into = {value, parameters_source};
}

Primaries displayid_primaries(EdidBytes block) {
  const bool is_uv = block.bit(11, 6);
  const auto colour = [&](std::size_t at) -> Chromaticity {
    const double first = (block.word(at) & 0xFFF) / 4096.0;
    const double second = (block.word(at + 1) >> 4) / 4096.0;
    if (!is_uv) return {first, second};
    const double divisor = 6 * first - 16 * second + 12;
    if (divisor > 0) return {9 * first / divisor, 4 * second / divisor};
    return {};
  };
  return {colour(12), colour(15), colour(18), colour(21)};
}

// The base block's timing stops at 4095 pixels and 655 MHz, so any of DisplayID's statements outranks it. Among those
// the largest is the panel's: the others are one tile of it, or a mode that one cable can carry.
void take_displayid_resolution(PixelSize size, const char* source, Edid& edid) {
  const auto pixels = [](PixelSize of) { return 1.0 * of.width * of.height; };
  std::optional<Reported<PixelSize>>& native = edid.native_resolution;
  edid.native_resolutions.push_back({size, source});
  if (!native || !native->source.starts_with("DisplayID") || pixels(size) > pixels(native->value))
    native = edid.native_resolutions.back();
}

// Types I and VII, which differ only in their clock's unit.
void read_detailed_timings(EdidBytes block, std::size_t timing_bytes, Edid& edid) {
  for (std::size_t at = 3; at + timing_bytes <= block.size(); at += timing_bytes) {
    if (!block.bit(at + 3, 7)) continue;
    take_displayid_resolution({block.word(at + 4) + 1, block.word(at + 12) + 1}, "DisplayID preferred timing", edid);
  }
}

void read_tiled_topology(EdidBytes block, Edid& edid) {
  const int columns = 1 + (block[4] >> 4 | (block[6] >> 2 & 0x30));
  const int rows = 1 + ((block[4] & 15) | (block[6] & 0x30));
  // Tiles in separate enclosures are a wall of displays.
  if (!block.bit(3, 7) || columns * rows == 1) return;
  take_displayid_resolution({columns * (block.word(7) + 1), rows * (block.word(9) + 1)},
                            "DisplayID tiled topology block", edid);
}

void read_size_and_resolution(EdidBytes block, double millimetres_per_step, Edid& edid) {
  if (block.word(3) > 0 && block.word(5) > 0) {
    edid.size = {{block.word(3) * millimetres_per_step, block.word(5) * millimetres_per_step}, parameters_source};
  }
  if (block.word(7) > 0 && block.word(9) > 0) {
    take_displayid_resolution({block.word(7), block.word(9)}, parameters_source, edid);
  }
}

void read_display_parameters(EdidBytes block, Edid& edid) {
  double mm_per_unit = 0.1;
  if (block.bit(1, 7)) mm_per_unit = 1;
  read_size_and_resolution(block, mm_per_unit, edid);
  const Primaries primaries = displayid_primaries(block);
  if (!edid.primaries && primaries.red.x > 0 && primaries.green.y > 0) edid.primaries = {primaries, parameters_source};
  take_luminance(edid.max_frame_average_luminance, block.word(24));
  std::optional<Reported<double>> max_luminance;
  take_luminance(max_luminance, block.word(26));
  if (max_luminance) edid.max_luminances.push_back(*max_luminance);
  if (!edid.max_luminance) edid.max_luminance = max_luminance;
  take_luminance(edid.min_luminance, block.word(28));
}

void read_interface_features(EdidBytes block, Edid& edid) {
  for (int bit = 0; bit < 6; ++bit) {
    if (block.bit(3, bit)) edid.bits_per_channel = std::max(edid.bits_per_channel.value_or(0), 6 + 2 * bit);
  }
  edid.supports_bt2020 |= block.bit(9, 5) || block.bit(9, 6);
  edid.supports_pq |= block.bit(9, 6);
  constexpr int bt2020_space = 6;
  constexpr int pq_curve = 8;
  constexpr int hlg_curve = 9;
  for (int i = 0; i < (block[11] & 7); ++i) {
    edid.supports_bt2020 |= block[12 + i] >> 4 == bt2020_space;
    edid.supports_pq |= (block[12 + i] & 15) == pq_curve;
    edid.supports_hlg |= (block[12 + i] & 15) == hlg_curve;
  }
}

void read_dynamic_range_block(EdidBytes block, Edid& edid) {
  int max_hz = block[10];
  const int revision = block[1] & 7;
  if (revision >= 1) max_hz = block.word(10) & 0x3FF;
  // Without seamless changes of timing, these are the limits of fixed rates.
  Source source = Source::range_limits;
  if (block.bit(11, 7)) source = Source::dynamic_range_block;
  add_refresh_range(edid, {block[9], max_hz, source});
}

void read_adaptive_sync_block(EdidBytes block, Edid& edid) {
  const std::size_t descriptor_bytes = 6 + (block[1] >> 4 & 7);
  const auto tolerance = [](int quarter_ms) -> std::optional<Milliseconds> {
    if (quarter_ms == 0) return std::nullopt;
    return Milliseconds(quarter_ms / 4.0);
  };
  for (std::size_t at = 3; at + descriptor_bytes <= block.size(); at += descriptor_bytes) {
    add_refresh_range(edid, {block[at + 2], (block.word(at + 3) & 0x3FF) + 1, Source::adaptive_sync_block,
                             tolerance(block[at + 1]), tolerance(block[at + 5])});
  }
}

// `block` starts at its tag.
void read_displayid_block(EdidBytes block, Edid& edid) {
  enum Tag {
    old_parameters = 0x01,
    old_timings = 0x03,
    old_range_limits = 0x09,
    old_tiles = 0x12,
    product = 0x20,
    parameters = 0x21,
    timings = 0x22,
    dynamic_range = 0x25,
    interface_features = 0x26,
    tiles = 0x28,
    adaptive_sync = 0x2B,
    nested_cta = 0x81
  };
  constexpr std::size_t timing_bytes = 20;
  switch (block[0]) {
    case old_timings:
      return read_detailed_timings(block, timing_bytes, edid);
    case timings:
      // From revision 2, the flag for a preferred timing means YCbCr 4:2:0 instead.
      if ((block[1] & 7) < 2) read_detailed_timings(block, timing_bytes + (block[1] >> 4 & 7), edid);
      return;
    case old_tiles:
    case tiles:
      return read_tiled_topology(block, edid);
    case old_parameters:
      return read_size_and_resolution(block, 0.1, edid);
    case old_range_limits:
      return add_refresh_range(edid, {block[13], block[14], Source::range_limits});
    case product:
      if (edid.name.empty()) edid.name = block.part(15, block[14]).text();
      return;
    case parameters:
      return read_display_parameters(block, edid);
    case dynamic_range:
      return read_dynamic_range_block(block, edid);
    case interface_features:
      return read_interface_features(block, edid);
    case adaptive_sync:
      return read_adaptive_sync_block(block, edid);
    case nested_cta:
      return read_cta_blocks(block.part(3, block.size()), edid);
    default:
      return;
  }
}

}  // namespace

void add_refresh_range(Edid& edid, const RefreshRange& range) {
  std::vector<RefreshRange>& ranges = edid.refresh_ranges;
  if (range.min_hz <= 0 || range.max_hz < range.min_hz) return;
  if (std::find(ranges.begin(), ranges.end(), range) == ranges.end()) ranges.push_back(range);
}

void read_cta_blocks(EdidBytes blocks, Edid& edid) {
  enum Tag { video = 2, vendor = 3, extended = 7 };
  for (std::size_t at = 0; at < blocks.size(); at += 1 + (blocks[at] & 31)) {
    const int tag = blocks[at] >> 5;
    const EdidBytes block = blocks.part(at + 1, blocks[at] & 31);
    const int oui = block.word(0) | block[2] << 16;
    if (tag == video && block.size() > 0) edid.lists_cta_formats = true;
    if (tag == vendor && oui == amd_oui) read_amd_block(block.part(3, block.size()), edid);
    if (tag == vendor && oui == hdmi_forum_oui) read_hdmi_forum_block(block, edid);
    if (tag == extended && block.size() > 0) read_extended_cta_block(block, edid);
  }
}

void read_displayid_section(EdidBytes section, Edid& edid) {
  const EdidBytes blocks = section.part(4, section[1]);
  for (std::size_t at = 0; at + 3 <= blocks.size(); at += 3 + blocks[at + 2]) {
    read_displayid_block(blocks.part(at, 3 + blocks[at + 2]), edid);
  }
}

}  // namespace screenproof
