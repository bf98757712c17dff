#pragma once

// IEC 61747-30-4 clause 5.6: the geometry of the still patterns, and where each is measured.
//
//   full-white, full-black, full-red, -green, -blue, full-gray-50pct, full-red-4pct ...    spot "center"
//   checker-3x3-white, checker-3x3-black, and 5x5    named for the centre; a spot in each cell, "1" to "9" or "25"
//   window-1 to window-10                            Table 1; spot "center"

#include <array>
#include <optional>
#include <string_view>

#include "analysis/standards/pattern/layout.hpp"

namespace screenproof {

constexpr int iec_window_count = 10;
// Clauses 6.1.2.3 and 6.1.2.4.2 together.
constexpr std::array<int, 6> iec_signal_levels_percent{100, 50, 30, 10, 4, 3};

// Nothing for another name. No IEC pattern depends on the screen's shape.
std::optional<PatternLayout> iec_layout(std::string_view name);

// The signal levels of a full-screen pattern.
struct FullScreenLevels {
  int red_percent = 0;
  int green_percent = 0;
  int blue_percent = 0;
  bool operator==(const FullScreenLevels&) const = default;
};
// From "full-COLOUR" or "full-COLOUR-Npct", with N from 1 to 100. White and gray are the same colour.
std::optional<FullScreenLevels> full_screen_levels(std::string_view name);

}  // namespace screenproof
