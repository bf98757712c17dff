#pragma once

// Adaptive-Sync Display CTS r1.1 clause 9.

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "analysis/core/units.hpp"
#include "analysis/standards/box_grid.hpp"

namespace screenproof {

// "Adaptive-Sync Display CTS r1.1 Table 9-2" from "Table 9-2".
std::string adaptive_sync_clause(std::string_view part);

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

// Table 2-3, rising.
constexpr std::array<VideoRate, 10> video_rates{{{"23.976", 24, true, 100},
                                                 {"24", 24, false, 100},
                                                 {"25", 25, false, 100},
                                                 {"29.97", 30, true, 125},
                                                 {"30", 30, false, 125},
                                                 {"47.952", 48, true, 200},
                                                 {"48", 48, false, 200},
                                                 {"50", 50, false, 200},
                                                 {"59.94", 60, true, 250},
                                                 {"60", 60, false, 250}}};

// Accepts the usual roundings, such as 23.98 and 47.95.
std::optional<VideoRate> video_rate_near(double hz);

constexpr Seconds photo_exposure{1};                 // Clauses 8.2 and 9.2.
constexpr double photo_f_number = 5.6;               // Clauses 8.2 and 9.2.
constexpr double photo_gamma = 2.2;                  // Clause 9.2.
constexpr double lowest_gray_level = 100;            // Clause 9.2.
constexpr double highest_gray_level = 210;           // Clause 9.2.
constexpr double typical_gray_level = 160;           // Clause 9.6.
constexpr Milliseconds frame_jitter_tolerance{0.5};  // Table 2-1.
constexpr int zones_allowed_over_limit = 2;          // Clause 9.5 step 9.

// Table 9-2: the delta, in code values, at which a zone counts against the display. The row is the one at or
// below the gray level.
int failing_delta(double gray_level, const VideoRate& rate);

}  // namespace screenproof
