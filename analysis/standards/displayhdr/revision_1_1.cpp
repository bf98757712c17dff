// DisplayHDR CTS r1.1 with errata E2.

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "analysis/core/colour.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/displayhdr/revision.hpp"

namespace screenproof {
namespace {

using Rule = Limit::Rule;

constexpr double no_limit = 0;

struct TierRow {
  int luminance;  // Also the least for the 10% patch, in white and in the sum of the primaries.
  double flash;
  double full_white;  // Also the least for the full-screen sum of the primaries.
  double corner_black;
  double corner_white;
  double stops_at_50;
  double stops_at_5;
  double bt709_percent;
  double p3_percent;
  int bit_depth;
  int half_luminance_code;
};

// Tables 2-1 and 9-1.
constexpr std::array<TierRow, 5> table_2_1{{{400, 400, 320, 0.40, 300, 11, 12, 95, no_limit, 8, 0},
                                            {500, 500, 320, 0.10, 375, 11.6, 12.6, 99, 90, 10, 616},
                                            {600, 600, 350, 0.10, 450, 12, 13, 99, 90, 10, 636},
                                            {1000, 1000, 600, 0.05, 750, 13, 14, 99, 90, 10, 692},
                                            {1400, 1400, 900, 0.02, 1050, 13.5, 14.5, 99, 95, 10, 728}}};

// Table 10-1: one figure serves the flash, the full white and the full-screen sum. Higher tiers keep Table 2-1's.
constexpr std::array<std::pair<int, double>, 3> true_black_full_screen{{{400, 250}, {500, 300}, {600, 350}}};
constexpr double true_black_level = 0.0005;  // Errata Table 10-2, like the next three.
constexpr double true_black_bt709_percent = 99;
constexpr double true_black_p3_percent = 90;
constexpr int true_black_bit_depth = 10;

constexpr double white_patch_ratio = 1.1;  // Clause 5.1.1.
constexpr std::array<std::pair<int, double>, 5> delta_itp_by_code{
    {{256, 20}, {340, 20}, {452, 15}, {520, 15}, {592, 15}}};  // Table 9-1.
constexpr double half_luminance_delta_itp = 15;

TierRow as_true_black(TierRow row) {
  for (const auto& [luminance, full_screen] : true_black_full_screen) {
    if (luminance == row.luminance) row.flash = row.full_white = full_screen;
  }
  // Clause 10.1 calls Table 10-2 a tightening, so it never relaxes a limit of Table 2-1.
  row.corner_black = true_black_level;
  row.bt709_percent = std::max(row.bt709_percent, true_black_bt709_percent);
  row.p3_percent = std::max(row.p3_percent, true_black_p3_percent);
  row.bit_depth = true_black_bit_depth;
  return row;
}

DisplayHdrTier make_tier(const DisplayHdrRevision& revision, const TierRow& row, bool true_black) {
  DisplayHdrTier tier{row.luminance, true_black, row.bit_depth, {}};
  const auto add = [&](std::string check, Rule rule, double value, std::string unit, std::string_view clause) {
    if (value != no_limit)
      tier.limits.push_back({std::move(check), {rule, value}, std::move(unit), revision.clause(clause)});
  };
  // True Black has one table for the limits that it loosens, and one for those that it tightens.
  const auto loosened = [&](std::string_view table) -> std::string_view {
    if (true_black) return "Table 10-1";
    return table;
  };
  const auto tightened = [&](std::string_view table) -> std::string_view {
    if (true_black) return "Table 10-2";
    return table;
  };
  add("white-patch", Rule::above, row.luminance, "cd/m2", "Table 5-2");
  add("white-patch-stability", Rule::below, white_patch_ratio, "", "clause 5.1.1");
  add("flash", Rule::above, row.flash, "cd/m2", loosened("Table 5-3"));
  add("full-white", Rule::above, row.full_white, "cd/m2", loosened("Table 5-4"));
  add("corner-black", Rule::below, row.corner_black, "cd/m2", tightened("Table 5-6"));
  add("corner-white", Rule::above, row.corner_white, "cd/m2", "Table 5-6");
  if (true_black) {
    add("checker-black", Rule::at_most, true_black_level, "cd/m2", "Table 10-2");
  } else {
    add("dimming-50", Rule::above, row.stops_at_50, "stops", "Table 5-10");
    add("dimming-5", Rule::above, row.stops_at_5, "stops", "Table 5-10");
  }
  const std::array<std::pair<std::string, double>, 2> least_sums{{{"patch", row.luminance}, {"full", row.full_white}}};
  for (const auto& [size, least_sum] : least_sums) {
    add("bt709-" + size, Rule::at_least, row.bt709_percent, "%", tightened("Table 6-1"));
    add("p3-" + size, Rule::at_least, row.p3_percent, "%", tightened("Table 6-1"));
    add("rgb-sum-" + size, Rule::at_least, least_sum, "cd/m2", loosened("Table 6-1"));
  }
  const auto add_gray = [&](int code, double most) {
    add(fmt::format("itp-{}", code), Rule::at_most, most, "Delta-ITP", "Table 9-1");
  };
  for (const auto& [code, most] : delta_itp_by_code) add_gray(code, most);
  if (row.half_luminance_code != 0) add_gray(row.half_luminance_code, half_luminance_delta_itp);
  return tier;
}

std::vector<int> table_9_1_codes() {
  std::vector<int> codes;
  codes.reserve(delta_itp_by_code.size() + table_2_1.size());
  for (const auto& gray : delta_itp_by_code) codes.push_back(gray.first);
  for (const TierRow& row : table_2_1) {
    if (row.half_luminance_code != 0) codes.push_back(row.half_luminance_code);
  }
  return codes;
}

std::vector<DisplayHdrPatterns::Listing> appendix_b_listings() {
  std::vector<DisplayHdrPatterns::Listing> listings;
  const auto add = [&](std::string name, std::string summary) {
    listings.push_back({std::move(name), std::move(summary)});
  };
  add("warm-up", "white at 180 cd/m2 (3.3)");
  add("full-black", "the cool-down screen (5.1)");
  add("white-patch", "a 10% patch at MaxLuminance that shifts twice a second (B.1a)");
  add("flash", "white for 2 s, then black for a minute (B.2a)");
  add("full-white", "white at MaxLuminance (B.3a)");
  add("white-patch-10000", "white-patch at code 1023; not for certification (B.1b)");
  add("flash-10000", "flash at code 1023; not for certification (B.2b)");
  add("full-white-10000", "full-white at code 1023; not for certification (B.3b)");
  add("corner-box", "5% squares in the lower left and upper right corners (B.4)");
  add("checker-full", "a 6x4 checkerboard at MaxLuminance (B.5a)");
  add("checker-50", "a 6x4 checkerboard at about 50 cd/m2 (B.5b)");
  add("checker-5", "a 6x4 checkerboard at about 5 cd/m2 (B.5c)");
  for (const auto& [name, whole] : {std::pair{"checker-4x3", "checker-full"}, std::pair{"checker-4x3-50", "checker-50"},
                                    std::pair{"checker-4x3-5", "checker-5"}}) {
    add(name, fmt::format("{} for screens under 20 inches (errata Figure 5-7)", whole));
    add(fmt::format("{}-mirrored", name), "its mirror image (errata Figure 5-8)");
  }
  for (const std::string_view colour : {"red", "green", "blue"}) {
    add(fmt::format("patch-{}", colour), fmt::format("a 10% patch of the display's own {} (B.6a, D.3)", colour));
    add(fmt::format("full-{}", colour), fmt::format("a full screen of the display's own {} (B.6b, D.3)", colour));
  }
  for (const int code : table_9_1_codes()) {
    add(fmt::format("gray-{}", code), fmt::format("a 10% patch at {:.4g} cd/m2 (Table 9-1); any code up to 1023 works",
                                                  luminance_from_pq(static_cast<double>(code) / highest_pq_code)));
  }
  add("bit-depth", "dark ramps at 6 bits, native, 8 bits, native and 10 bits (B.7)");
  add("rise-time", "a 10% patch, 5 s on and 5 s off (B.8)");
  return listings;
}

}  // namespace

DisplayHdrMethod displayhdr_1_1_method() {
  return {.warm_up = std::chrono::minutes(30),
          .cool_down = Seconds(60),
          .long_test_readings = 30,
          .long_test_interval = Seconds(60),
          .white_reading_within = Seconds(5),
          .black_reading_within = Seconds(10),
          .flash_readings = 5,
          .flash_on = Seconds(2),
          .dimming_white_luminances = {50, 5},
          .true_black_readings = 10,
          .true_black_checker_luminance = 500,
          .cropped_checker_below_inches = 20,
          .flash_rest = Seconds(60)};
}

RiseTimeMandate displayhdr_1_1_rise_time() {
  return {.limit = Milliseconds(133), .true_black_limit = Milliseconds(33), .repeats = 5, .sample_rate_hz = 1000};
}

DisplayHdrPatterns displayhdr_1_1_patterns() {
  return {.patch_area = 0.10,
          .corner_area = 0.05,
          .patch_shift_fraction = 0.01,
          .patch_shift_interval = Seconds(0.5),
          .rise_time_half_cycle = Seconds(5),
          .warm_up_luminance = 180,
          .checker_50_code = 450,
          .checker_5_code = 253,
          .catalogue = appendix_b_listings(),
          .layout = appendix_b_layout,
          .draw = appendix_b_pattern};
}

DisplayHdrRevision displayhdr_1_1() {
  DisplayHdrRevision revision{.name = "1.1", .citation = "DisplayHDR CTS r1.1 E2", .gray_codes = table_9_1_codes()};
  revision.room = {.lowest_c = 15, .highest_c = 30, .warm_up_minutes = 30};
  // A tolerance only views its clause. That clause is silent from 4 to 400 cd/m2, where we take its stricter figure.
  static const std::string instrument_clause = revision.clause("clause 3.4");
  revision.instrument = {.clause = instrument_clause,
                         .dark_up_to_luminance = 4,
                         .dark_error = 0.04,
                         .bright_error = 0.02,
                         .xy_error = 0.003};
  for (const TierRow& row : table_2_1) {
    revision.tiers.push_back(make_tier(revision, row, false));
    revision.tiers.push_back(make_tier(revision, as_true_black(row), true));
  }
  return revision;
}

}  // namespace screenproof
