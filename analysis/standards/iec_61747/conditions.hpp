#pragma once

// IEC 61747-30-4:2016 sets no limits for the display, only for the conditions in which it is measured.

#include <cstddef>
#include <string>
#include <string_view>

#include "analysis/core/units.hpp"

namespace screenproof::iec_2016 {

inline std::string clause(std::string_view part) { return "IEC 61747-30-4:2016 clause " + std::string(part); }

constexpr double detector_pixels_per_subpixel = 4;  // Clause 4 c).
constexpr int detector_bits = 12;                   // Likewise.
constexpr double warm_up_variation_percent = 1;     // Clause 5.3, like the next three.
constexpr Seconds warm_up_period = std::chrono::minutes(5);
constexpr std::size_t warm_up_readings = 5;
constexpr Seconds warm_up_duration = std::chrono::minutes(15);
constexpr double dark_room_luminance = 0.03;  // Clause 5.4, in cd/m2.
constexpr double gamut_area_factor = 256.1;   // Clause 6.1.2.4.1.
constexpr double sample_rate_hz = 1000;       // Clauses 6.1.5.2 and 6.1.6.2.

// Table 2, as a fraction.
double temporal_contrast_sensitivity(double hz);

}  // namespace screenproof::iec_2016
