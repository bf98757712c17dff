#pragma once

// The limits and weights of the tests that a light probe records.

#include <array>
#include <cstddef>
#include <optional>

#include "analysis/core/units.hpp"

namespace screenproof {

// Adaptive-Sync Display CTS r1.1.
constexpr double flicker_limit_db = -50;           // Table 2-1.
constexpr double flicker_five_positions_db = -60;  // Clause 6.4.1.
constexpr Seconds flicker_window{2};               // Clause 6.4.
constexpr std::size_t flicker_repeats = 10;        // Clause 6.4.
constexpr double flicker_lowest_hz = 3;            // Clause 6.4.
constexpr double flicker_highest_hz = 65;          // Clause 6.4.
// Clause 6.4.2's w(f), as a factor on amplitude.
double flicker_weight(double hz);

constexpr std::array<int, 9> gray_to_gray_codes{0, 31, 63, 95, 127, 159, 191, 223, 255};  // Table 2-2.
constexpr Milliseconds gray_to_gray_limit{5};                                             // Table 2-1.
constexpr Milliseconds gray_to_gray_hold{250};                                            // Clause 7.5.1.2.
constexpr std::size_t gray_to_gray_repeats = 20;                                          // Clause 7.5.1.2.
constexpr double gray_to_gray_sample_rate_hz = 10'000;                                    // Clause 3.5.
constexpr std::size_t reference_gray_level = 4;                                           // Code 127.
constexpr double reference_gray_luminance = 40;                                           // Clause 7.1, in cd/m2.
constexpr double reference_gray_tolerance = 2;                                            // Clause 7.1, in cd/m2.

// Levels count from 0 to 8. Clause 7.4 times the 64 transitions that do not end at code 31.
constexpr bool is_timed_transition(std::size_t from, std::size_t to) { return from != to && to != 1; }
// Table 2-2. Nothing for the transitions that it leaves out.
std::optional<double> delta_pq_tolerance(std::size_t from, std::size_t to);
// Figure 7-3: the 10-bit PQ value, unrounded, of a luminance in cd/m2.
double ten_bit_pq(double luminance);
// Figure 7-4: the luminance of a code in cd/m2, when code 127 has the reference luminance.
double gray_luminance(int code, double gamma);

// DisplayHDR CTS r1.1.
constexpr Milliseconds rise_time_limit{133};            // Clause 8.3.
constexpr Milliseconds true_black_rise_time_limit{33};  // Table 10-2.
constexpr std::size_t rise_time_repeats = 5;            // Clause 8.5.
constexpr double rise_time_sample_rate_hz = 1000;       // Clause 8.4.1.

// IEC 61747-30-4.
constexpr double iec_sample_rate_hz = 1000;  // Clauses 6.1.5.2 and 6.1.6.2.
// Table 2, as a fraction: straight between its rows, level below the first, and nothing above the last.
double temporal_contrast_sensitivity(double hz);

}  // namespace screenproof
