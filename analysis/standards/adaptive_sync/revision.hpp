#pragma once

// A revision of the Adaptive-Sync Display CTS as one value: its citation, limits, timings and patterns.

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/standards/adaptive_sync/box_grid.hpp"
#include "analysis/standards/test_room.hpp"

namespace screenproof {

struct VideoRate {
  std::string_view name;
  int whole_hz = 0;
  bool fractional = false;  // 1000/1001 of the whole rate.
  int iso = 0;              // Table 9-1.

  constexpr double hz() const { return fractional ? whole_hz * 1000.0 / 1001 : whole_hz; }
  Milliseconds frame_duration() const { return Seconds(1 / hz()); }
  BoxGrid grid() const { return box_grid(whole_hz); }
  bool operator==(const VideoRate&) const = default;
};

// A column of Table 2-1.
struct AdaptiveSyncLogo {
  std::string_view name;
  int least_max_hz = 0;
  int greatest_min_hz = 0;
  Milliseconds least_increase_tolerance{};
  Milliseconds least_decrease_tolerance{};
  bool is_for_gaming = false;  // Adds the mean response time, and flicker in the square and random tests.
};

struct AdaptiveSyncPatternEntry;

// In the order of testing (clause 5.3). They are defined in patterns.hpp.
const std::vector<AdaptiveSyncPatternEntry>& adaptive_sync_pattern_entries();

struct AdaptiveSyncRevision {
  // Clauses 8.2, 9.2 and 9.6. Gray levels are in code values.
  struct Photos {
    Seconds exposure;
    double f_number;
    double gamma;
    double lowest_gray_level;
    double highest_gray_level;
    double typical_gray_level;
  };

  struct Jitter {
    std::array<VideoRate, 10> rates;  // Table 2-3, rising.
    Milliseconds tolerance;           // Table 2-1.
    int zones_allowed_over_limit;     // Clause 9.5 step 9.
    // Table 9-2. Its rows are the gray levels from the lowest to the highest, in equal steps.
    std::array<int, 6> column_rates_hz;
    std::array<std::array<int, 6>, 23> failing_deltas;
  };

  // Clause 6.4.
  struct Flicker {
    double limit_db;           // Table 2-1.
    double five_positions_db;  // Clause 6.4.1.
    Seconds window;
    std::size_t repeats;
    double lowest_hz;
    double highest_hz;
    std::array<Point, 6> weights;  // Clause 6.4.2's w(f): factors on amplitude, against Hz.
  };

  // Levels count from 0 to 8. Luminances are in cd/m2.
  struct GrayToGray {
    std::array<int, 9> codes;  // Table 2-2.
    Milliseconds limit;        // Table 2-1.
    Milliseconds hold;         // Clause 7.5.1.2, like the next.
    std::size_t repeats;
    double sample_rate_hz;        // Clause 3.5.
    std::size_t reference_level;  // Clause 7.1, like the next two.
    double reference_luminance;
    double reference_tolerance;
    std::array<std::array<int, 9>, 9> delta_pq_tolerances;  // Table 2-2, from and to. 0 where it has none.
  };

  struct Logos {
    AdaptiveSyncLogo mediasync;
    AdaptiveSyncLogo adaptivesync;
    int refresh_rounding_hz;  // Table 2-1, note b.
  };

  struct Conditions {
    TestRoom room;          // Clauses 3.2 and 3.4.1.
    double high_luminance;  // Clause 3.4.2, in cd/m2: such a display has its own warm-up.
    double high_luminance_warm_up_minutes;
  };

  std::string_view name;
  std::string_view citation;
  Photos photos;
  Jitter jitter;
  Flicker flicker;
  GrayToGray gray_to_gray;
  Logos logos;
  Conditions conditions;
  const std::vector<AdaptiveSyncPatternEntry>& (*patterns)();

  // "Adaptive-Sync Display CTS r1.1 Table 9-2" from "Table 9-2".
  std::string clause(std::string_view part) const;
  // The delta, in code values, at which a zone counts against the display. The row is the one at or below the gray
  // level.
  int failing_delta(double gray_level, const VideoRate& rate) const;
  double flicker_weight(double hz) const;
  // Nothing for the transitions that Table 2-2 leaves out.
  std::optional<double> delta_pq_tolerance(std::size_t from, std::size_t to) const;
};

// clang-format off
inline constexpr AdaptiveSyncRevision adaptive_sync_1_1{
    .name = "1.1",
    .citation = "Adaptive-Sync Display CTS r1.1",
    .photos = {.exposure = Seconds(1), .f_number = 5.6, .gamma = 2.2,
               .lowest_gray_level = 100, .highest_gray_level = 210, .typical_gray_level = 160},
    .jitter = {
        .rates = {{{"23.976", 24, true, 100}, {"24", 24, false, 100}, {"25", 25, false, 100},
                   {"29.97", 30, true, 125}, {"30", 30, false, 125},
                   {"47.952", 48, true, 200}, {"48", 48, false, 200}, {"50", 50, false, 200},
                   {"59.94", 60, true, 250}, {"60", 60, false, 250}}},
        .tolerance = Milliseconds(0.5),
        .zones_allowed_over_limit = 2,
        .column_rates_hz = {24, 25, 30, 48, 50, 60},
        .failing_deltas = {{
            {2, 2, 2, 3, 3, 3}, {2, 2, 2, 3, 3, 3}, {2, 2, 2, 3, 3, 3}, {2, 2, 2, 3, 3, 4}, {2, 2, 2, 3, 3, 4},
            {2, 2, 2, 3, 3, 4}, {2, 2, 2, 3, 3, 4}, {2, 2, 2, 3, 4, 4}, {2, 2, 2, 4, 4, 4}, {2, 2, 2, 4, 4, 4},
            {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5}, {2, 2, 3, 4, 4, 5},
            {2, 2, 3, 4, 4, 5}, {2, 3, 3, 4, 5, 5}, {3, 3, 3, 4, 5, 5}, {3, 3, 3, 5, 5, 6}, {3, 3, 3, 5, 5, 6},
            {3, 3, 3, 5, 5, 6}, {3, 3, 3, 5, 5, 6}, {3, 3, 3, 5, 5, 6},
        }}},
    // The weights are 0, -3, -6, -12 and -40 dB.
    .flicker = {.limit_db = -50, .five_positions_db = -60, .window = Seconds(2), .repeats = 10,
                .lowest_hz = 3, .highest_hz = 65,
                .weights = {{{20, 1}, {30, 0.707946}, {40, 0.501187}, {50, 0.251189}, {60, 0.01}, {63, 0}}}},
    .gray_to_gray = {
        .codes = {0, 31, 63, 95, 127, 159, 191, 223, 255},
        .limit = Milliseconds(5), .hold = Milliseconds(250), .repeats = 20, .sample_rate_hz = 10'000,
        .reference_level = 4, .reference_luminance = 40, .reference_tolerance = 2,
        .delta_pq_tolerances = {{
            {0, 0, 18, 18, 18, 18, 18, 18, 15},
            {0, 0, 15, 15, 18, 18, 18, 18, 10},
            {0, 0, 0, 13, 15, 15, 15, 18, 10},
            {0, 0, 20, 0, 10, 15, 15, 15, 10},
            {0, 0, 20, 20, 0, 10, 10, 10, 10},
            {0, 0, 20, 20, 15, 0, 8, 10, 10},
            {0, 0, 30, 20, 20, 13, 0, 8, 10},
            {0, 0, 30, 20, 20, 20, 12, 0, 5},
            {0, 0, 30, 30, 20, 20, 10, 10, 0}
        }}},
    .logos = {.mediasync = {"MediaSync", 60, 48, Milliseconds(1), Milliseconds(1), false},
              .adaptivesync = {"AdaptiveSync", 144, 60, Milliseconds(8.5), Milliseconds(9.75), true},
              .refresh_rounding_hz = 1},
    .conditions = {.room = {22.5, 24.5, 60}, .high_luminance = 1000, .high_luminance_warm_up_minutes = 20},
    .patterns = adaptive_sync_pattern_entries};
// clang-format on

// The revision that displays are judged by.
inline constexpr const AdaptiveSyncRevision& adaptive_sync_cts = adaptive_sync_1_1;

// Accepts the usual roundings, such as 23.98 and 47.95.
std::optional<VideoRate> video_rate_near(double hz);

// Clause 7.4 times the 64 transitions that do not end at code 31.
constexpr bool is_timed_transition(std::size_t from, std::size_t to) { return from != to && to != 1; }
// Figure 7-3: the 10-bit PQ value, unrounded, of a luminance in cd/m2.
double ten_bit_pq(double luminance);
// Figure 7-4: the luminance of a code in cd/m2, when the reference level has the reference luminance.
double gray_luminance(int code, double gamma);

}  // namespace screenproof
