#pragma once

// The patterns of DisplayHDR CTS r1.1 with errata E2, Appendices B and D: 10-bit full-range PQ in BT.2020, each with
// its HDR10 metadata. The names are those of displayhdr_layout.hpp, and "bit-depth".
//
// Frame 0 of every pattern is the lit one, so a guided run may hold it for as long as its meter needs.

#include <array>
#include <optional>
#include <string_view>

#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

// What the display declares in its EDID or DisplayID (clause 4.1). Luminances are in cd/m2.
struct DeclaredDisplay {
  double max_luminance = 1000;
  double min_luminance = 0;
  Primaries primaries = p3_d65_primaries;
};

constexpr Signal hdr10_signal{Signal::Transfer::pq, Signal::Range::full, 10};
constexpr int checker_50_code = 450;             // Table 5-8.
constexpr int checker_5_code = 253;              // Table 5-8.
constexpr double warm_up_white_luminance = 180;  // Clause 3.3.
constexpr Seconds flash_white_time{2};           // Clause 5.1.2.
constexpr Seconds flash_black_time{60};          // Clause 5.1.2's cool-down.
constexpr Seconds patch_shift_interval{0.5};     // Clause 5.1.1.
constexpr Seconds rise_time_half_cycle{5};       // Clause B.8.

// The nearest 10-bit full-range code.
int nearest_pq_code(double luminance);

// Clause D.3: the display's red, green and blue, at the strengths that add up to D65 at its MaxLuminance. The codes
// are truncated, as the clause's own test cases are.
std::array<CodeRgb, 3> primary_codes(const DeclaredDisplay& display);

// The metadata of a pattern whose light averages this part of the display's MaxLuminance.
Hdr10Metadata hdr10_metadata(const DeclaredDisplay& display, double average_fraction);

// Nothing for another name. `white_code` replaces the level of a checkerboard's white checks (Table 5-9, and the
// errata's Table 10-2) or of any other white area, and leaves the metadata as it is.
std::optional<Pattern> displayhdr_pattern(std::string_view name, PixelSize size, const DeclaredDisplay& display,
                                          std::optional<int> white_code = std::nullopt);

}  // namespace screenproof
