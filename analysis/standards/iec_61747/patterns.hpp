#pragma once

// The patterns of IEC 61747-30-4 clause 5.6, in 8-bit full-range SDR. The names are those of iec_layout.hpp, and:
//
//   warm-up, dark-room                        full white (clause 5.3) and full black (clause 5.4)
//   window-sequence                           the ten windows in turn, for flicker (clause 6.1.5.4)
//   lines-horizontal-N, lines-vertical-N      N white pixels and N black ones; N is 1 to 5
//   judder-white, judder-black                a bar of that colour, moving to the right (clause 6.1.6.3)

#include <array>
#include <optional>
#include <string_view>

#include "analysis/standards/pattern/pattern.hpp"

namespace screenproof {

constexpr int iec_widest_line_px = 5;  // Clause 5.6.4.
// Clause 6.1.6.3's choices.
constexpr std::array<int, 4> judder_crossing_times_s{15, 10, 5, 3};
constexpr std::array<int, 4> judder_bars_per_screen{20, 15, 10, 5};

// What the standard leaves to the lab, which must note it in the report.
struct IecMotion {
  Seconds window_interval{1};
  Seconds bar_crossing_time{5};
  int bars_per_screen = 10;  // The screen's width over the bar's.
  double frame_rate_hz = 60;
};

// Nothing for another name.
std::optional<Pattern> iec_pattern(std::string_view name, PixelSize size, const IecMotion& motion = {});

}  // namespace screenproof
