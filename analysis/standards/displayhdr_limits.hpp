#pragma once

// The DisplayHDR CTS's limits, by revision. Luminances are in cd/m2.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/standards/limit.hpp"

namespace screenproof {

struct TierLimit {
  std::string check;  // The id of the check that it decides.
  Limit limit;
  std::string unit;
  std::string clause;
};

struct DisplayHdrTier {
  int luminance = 0;  // The number on the logo.
  bool true_black = false;
  int bit_depth = 0;  // With dithering.
  std::vector<TierLimit> limits;

  // "600" or "true-black-400", as --tier takes it.
  std::string name() const;
  // "DisplayHDR 600" or "DisplayHDR True Black 400".
  std::string title() const;
  const TierLimit* find_limit(std::string_view check) const;
};

struct DisplayHdrRevision {
  std::string name;      // "1.1"
  std::string citation;  // What a clause is prefixed with.
  // Rising; True Black comes after the plain tier of the same luminance.
  std::vector<DisplayHdrTier> tiers;
  std::vector<int> gray_codes;  // Table 9-1, for all the tiers together, rising.

  std::string clause(std::string_view part) const { return citation + " " + std::string(part); }
  // Throws a UsageError that lists the tiers.
  const DisplayHdrTier& tier(std::string_view tier_name) const;
};

constexpr std::string_view default_displayhdr_revision = "1.1";
// Throws a UsageError for a revision whose limits we do not have.
const DisplayHdrRevision& displayhdr_revision(std::string_view name = default_displayhdr_revision);

// How revision 1.1, with errata E2, has the measurements taken.
namespace displayhdr_method {

constexpr Seconds warm_up = std::chrono::minutes(30);          // Clause 3.3.
constexpr Seconds cool_down{60};                               // Clauses 5.1 and 5.2.
constexpr std::size_t long_test_readings = 30;                 // Clauses 5.1.1 and 5.1.3.
constexpr Seconds long_test_interval{60};                      // Likewise.
constexpr Seconds white_reading_within{5};                     // Errata to 5.1.1, 5.1.3 and 9.2.
constexpr Seconds black_reading_within{10};                    // Errata to 5.2.1 and 5.2.2.1.
constexpr std::size_t flash_readings = 5;                      // Clause 5.1.2.
constexpr Seconds flash_on{2};                                 // Likewise.
constexpr std::array<int, 2> dimming_white_luminances{50, 5};  // Table 5-9.
constexpr std::size_t true_black_readings = 10;                // Clause 10.1.
constexpr double true_black_checker_luminance = 500;           // Errata Table 10-2.
constexpr double cropped_checker_below_inches = 20;            // Errata to 5.2.2.

}  // namespace displayhdr_method

}  // namespace screenproof
