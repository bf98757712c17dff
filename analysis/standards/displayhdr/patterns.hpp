#pragma once

// The patterns of DisplayHDR's Appendices B and D, at a revision's levels and times: 10-bit full-range PQ in BT.2020,
// each with its HDR10 metadata. The names are those of layout.hpp, and "bit-depth".
//
// Frame 0 of every pattern is the lit one, so a guided run may hold it for as long as its meter needs.

#include <array>
#include <optional>
#include <string_view>

#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

struct DisplayHdrRevision;

// What the display declares in its EDID or DisplayID (clause 4.1). Luminances are in cd/m2.
struct DeclaredDisplay {
  double max_luminance = 1000;
  double min_luminance = 0;
  Primaries primaries = p3_d65_primaries;
};

constexpr Signal hdr10_signal{Signal::Transfer::pq, Signal::Range::full, 10};

// The nearest 10-bit full-range code.
int nearest_pq_code(double luminance);

// Clause D.3: the display's red, green and blue, at the strengths that add up to D65 at its MaxLuminance. The codes
// are truncated, as the clause's own test cases are.
std::array<CodeRgb, 3> primary_codes(const DeclaredDisplay& display);

// The metadata of a pattern whose light averages this part of the display's MaxLuminance.
Hdr10Metadata hdr10_metadata(const DeclaredDisplay& display, double average_fraction);

// Nothing for another name. `white_code` replaces the level of a checkerboard's white checks (Table 5-9, and the
// errata's Table 10-2) or of any other white area, and leaves the metadata as it is.
std::optional<Pattern> appendix_b_pattern(const DisplayHdrRevision& revision, std::string_view name, PixelSize size,
                                          const DeclaredDisplay& display, std::optional<int> white_code = std::nullopt);

}  // namespace screenproof
