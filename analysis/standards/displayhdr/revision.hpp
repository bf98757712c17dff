#pragma once

// A revision of the DisplayHDR CTS as one value: its citation, limits, timings, patterns, layouts and what it asks of
// the instrument. The analysis, the catalogue and the guided run are given a revision, and hold no such figure of their
// own. To add one, define it in a file beside revision_1_1.cpp and list it in revision.cpp. Luminances are in cd/m2.

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/standards/displayhdr/patterns.hpp"
#include "analysis/standards/instrument_tolerances.hpp"
#include "analysis/standards/limit.hpp"
#include "analysis/standards/pattern/layout.hpp"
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

  // "600" or "true-black-400", as DisplayHdrRevision::tier() takes it.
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
  Seconds flash_rest{};                           // Clause 5.1.2: black before each flash.
};

struct RiseTimeMandate {
  Milliseconds limit{};             // Clause 8.3.
  Milliseconds true_black_limit{};  // Table 10-2.
  std::size_t repeats = 0;          // Clause 8.5.
  double sample_rate_hz = 0;        // Clause 8.4.1.
};

// What a revision shows. One with patterns of its own supplies functions that draw those, and that leave the rest to
// appendix_b_layout() and appendix_b_pattern().
struct DisplayHdrPatterns {
  struct Listing {
    std::string name;
    std::string summary;
  };

  double patch_area = 0;            // Test B.1a, as a part of the screen's.
  double corner_area = 0;           // Test B.4, likewise.
  double patch_shift_fraction = 0;  // Clause 5.1.1: how far the white patch moves, as a part of the screen's side.
  Seconds patch_shift_interval{};   // Likewise.
  Seconds rise_time_half_cycle{};   // Clause B.8.
  double warm_up_luminance = 0;     // Clause 3.3.
  int checker_50_code = 0;          // Table 5-8.
  int checker_5_code = 0;           // Likewise.
  std::vector<Listing> catalogue;
  std::optional<PatternLayout> (*layout)(const DisplayHdrRevision&, std::string_view name, double aspect) = nullptr;
  std::optional<Pattern> (*draw)(const DisplayHdrRevision&, std::string_view name, PixelSize, const DeclaredDisplay&,
                                 std::optional<int> white_code) = nullptr;
};

// A revision starts with these parts of r1.1, and replaces what it changes.
DisplayHdrMethod displayhdr_1_1_method();
RiseTimeMandate displayhdr_1_1_rise_time();
DisplayHdrPatterns displayhdr_1_1_patterns();

struct DisplayHdrRevision {
  std::string name;      // "1.1"
  std::string citation;  // What a clause is prefixed with.
  // Rising; True Black comes after the plain tier of the same luminance.
  std::vector<DisplayHdrTier> tiers;
  std::vector<int> gray_codes;  // Table 9-1, for all the tiers together, rising.
  DisplayHdrMethod method = displayhdr_1_1_method();
  RiseTimeMandate rise_time = displayhdr_1_1_rise_time();
  TestRoom room;  // Clauses 3.1 and 3.3.
  DisplayHdrPatterns patterns = displayhdr_1_1_patterns();
  InstrumentTolerance instrument;

  std::string clause(std::string_view part) const { return citation + " " + std::string(part); }
  // Throws a UsageError that lists the tiers.
  const DisplayHdrTier& tier(std::string_view tier_name) const;
  // Nothing for a name that this revision does not have. See appendix_b_layout() and appendix_b_pattern().
  std::optional<PatternLayout> layout(std::string_view pattern_name, double aspect) const;
  std::optional<Pattern> pattern(std::string_view pattern_name, PixelSize size, const DeclaredDisplay& display,
                                 std::optional<int> white_code = std::nullopt) const;
};

DisplayHdrRevision displayhdr_1_1();

constexpr std::string_view default_displayhdr_revision = "1.1";
// Throws a UsageError for a revision whose limits we do not have.
const DisplayHdrRevision& displayhdr_revision(std::string_view name = default_displayhdr_revision);

}  // namespace screenproof
