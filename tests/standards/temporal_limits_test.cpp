
#include <gtest/gtest.h>

#include <array>
#include <cmath>

#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"

namespace screenproof {
namespace {

TEST(TemporalLimits, ReproducesTableA1) {
  constexpr std::array<double, 9> luminances{0, 1.80, 8.56, 21.1, 40.0, 65.6, 98.2, 138, 185};
  constexpr std::array<double, 9> last_digit{0, 0.01, 0.01, 0.1, 0.1, 0.1, 0.1, 1, 1};
  constexpr std::array<int, 9> pq_values{0, 186, 294, 370, 429, 477, 518, 553, 584};
  for (std::size_t level = 0; level < adaptive_sync_cts.gray_to_gray.codes.size(); ++level) {
    const double luminance = gray_luminance(adaptive_sync_cts.gray_to_gray.codes[level], 2.2);
    EXPECT_NEAR(luminance, luminances[level], last_digit[level] / 2) << level;
    EXPECT_EQ(std::lround(ten_bit_pq(luminance)), pq_values[level]) << level;
  }
}

TEST(TemporalLimits, Times64TransitionsAndLimitsTheOvershootOf56) {
  int timed = 0;
  int upward = 0;
  int downward = 0;
  for (std::size_t from = 0; from < 9; ++from) {
    for (std::size_t to = 0; to < 9; ++to) {
      timed += is_timed_transition(from, to) ? 1 : 0;
      if (adaptive_sync_cts.delta_pq_tolerance(from, to)) ++(from < to ? upward : downward);
    }
  }
  EXPECT_EQ(timed, 64);
  EXPECT_EQ(upward, 35);  // Clause 7.5.
  EXPECT_EQ(downward, 21);
  EXPECT_EQ(adaptive_sync_cts.delta_pq_tolerance(7, 8), 5);
  EXPECT_EQ(adaptive_sync_cts.delta_pq_tolerance(8, 2), 30);
}

TEST(TemporalLimits, WeightsFollowTheirTables) {
  EXPECT_EQ(adaptive_sync_cts.flicker_weight(3), 1);
  EXPECT_NEAR(20 * std::log10(adaptive_sync_cts.flicker_weight(30)), -3, 1e-3);
  EXPECT_NEAR(20 * std::log10(adaptive_sync_cts.flicker_weight(60)), -40, 1e-3);
  EXPECT_NEAR(adaptive_sync_cts.flicker_weight(55),
              (adaptive_sync_cts.flicker_weight(50) + adaptive_sync_cts.flicker_weight(60)) / 2, 1e-9);
  EXPECT_EQ(adaptive_sync_cts.flicker_weight(64), 0);
  EXPECT_NEAR(iec_2016::temporal_contrast_sensitivity(12.7), 1.015, 1e-9);
  EXPECT_NEAR(iec_2016::temporal_contrast_sensitivity(40), 0.0589, 1e-9);
  EXPECT_EQ(iec_2016::temporal_contrast_sensitivity(80), 0);
}

TEST(TemporalLimits, ReproduceEveryCellOfTable22) {
  // From codes 0 to 255, and to codes 63 to 255. Transitions to 0 and 31 have no tolerance.
  constexpr std::array<std::array<double, 7>, 9> table{{{18, 18, 18, 18, 18, 18, 15},
                                                        {15, 15, 18, 18, 18, 18, 10},
                                                        {0, 13, 15, 15, 15, 18, 10},
                                                        {20, 0, 10, 15, 15, 15, 10},
                                                        {20, 20, 0, 10, 10, 10, 10},
                                                        {20, 20, 15, 0, 8, 10, 10},
                                                        {30, 20, 20, 13, 0, 8, 10},
                                                        {30, 20, 20, 20, 12, 0, 5},
                                                        {30, 30, 20, 20, 10, 10, 0}}};
  for (std::size_t from = 0; from < table.size(); ++from) {
    for (std::size_t to = 0; to < table.size(); ++to) {
      std::optional<double> tolerance;
      if (to >= 2 && to != from) tolerance = table[from][to - 2];
      EXPECT_EQ(adaptive_sync_cts.delta_pq_tolerance(from, to), tolerance) << from << " to " << to;
    }
  }
}

}  // namespace
}  // namespace screenproof
