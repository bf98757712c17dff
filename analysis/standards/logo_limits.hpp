#pragma once

// What the logos ask for besides the limits of single tests.

#include <string_view>

#include "analysis/core/units.hpp"

namespace screenproof {

// A column of the Adaptive-Sync Display CTS r1.1's Table 2-1.
struct AdaptiveSyncLogo {
  std::string_view name;
  int least_max_hz = 0;
  int greatest_min_hz = 0;
  Milliseconds least_increase_tolerance{};
  Milliseconds least_decrease_tolerance{};
  bool is_for_gaming = false;  // Adds the mean response time, and flicker in the square and random tests.
};

constexpr AdaptiveSyncLogo mediasync_logo{"MediaSync", 60, 48, Milliseconds(1), Milliseconds(1), false};
constexpr AdaptiveSyncLogo adaptivesync_logo{"AdaptiveSync", 144, 60, Milliseconds(8.5), Milliseconds(9.75), true};
constexpr int refresh_rounding_hz = 1;  // Table 2-1, note b.

struct TestRoom {
  double lowest_c = 0;
  double highest_c = 0;
  double warm_up_minutes = 0;
};

constexpr TestRoom adaptive_sync_room{22.5, 24.5, 60};  // Clauses 3.2 and 3.4.1.
constexpr double high_luminance_display = 1000;         // Clause 3.4.2, in cd/m2.
constexpr double high_luminance_warm_up_minutes = 20;   // Clause 3.4.2.
constexpr TestRoom displayhdr_room{15, 30, 30};         // DisplayHDR CTS r1.1 clauses 3.1 and 3.3.

}  // namespace screenproof
