#pragma once

// A revision of the DisplayHDR CTS as one value: its citation, limits, timings and patterns. Luminances are in cd/m2.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/standards/limit.hpp"
#include "analysis/standards/test_room.hpp"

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

// How a revision has the measurements taken. The clauses are those of r1.1 with errata E2.
struct DisplayHdrMethod {
  Seconds warm_up{};                              // Clause 3.3.
  Seconds cool_down{};                            // Clauses 5.1 and 5.2.
  std::size_t long_test_readings = 0;             // Clauses 5.1.1 and 5.1.3.
  Seconds long_test_interval{};                   // Likewise.
  Seconds white_reading_within{};                 // Errata to 5.1.1, 5.1.3 and 9.2.
  Seconds black_reading_within{};                 // Errata to 5.2.1 and 5.2.2.1.
  std::size_t flash_readings = 0;                 // Clause 5.1.2.
  Seconds flash_on{};                             // Likewise.
  std::array<int, 2> dimming_white_luminances{};  // Table 5-9.
  std::size_t true_black_readings = 0;            // Clause 10.1.
  double true_black_checker_luminance = 0;        // Errata Table 10-2.
  double cropped_checker_below_inches = 0;        // Errata to 5.2.2.
};

struct RiseTimeMandate {
  Milliseconds limit{};             // Clause 8.3.
  Milliseconds true_black_limit{};  // Table 10-2.
  std::size_t repeats = 0;          // Clause 8.5.
  double sample_rate_hz = 0;        // Clause 8.4.1.
};

struct DisplayHdrRevision {
  std::string name;      // "1.1"
  std::string citation;  // What a clause is prefixed with.
  // Rising; True Black comes after the plain tier of the same luminance.
  std::vector<DisplayHdrTier> tiers;
  std::vector<int> gray_codes;  // Table 9-1, for all the tiers together, rising.
  DisplayHdrMethod method;
  RiseTimeMandate rise_time;
  TestRoom room;  // Clauses 3.1 and 3.3.

  std::string clause(std::string_view part) const { return citation + " " + std::string(part); }
  // Throws a UsageError that lists the tiers.
  const DisplayHdrTier& tier(std::string_view tier_name) const;
};

constexpr std::string_view default_displayhdr_revision = "1.1";
// Throws a UsageError for a revision whose limits we do not have.
const DisplayHdrRevision& displayhdr_revision(std::string_view name = default_displayhdr_revision);

}  // namespace screenproof
