#include "analysis/standards/displayhdr/revision.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/error.hpp"
#include "analysis/core/strings.hpp"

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
  const auto loosened = [&](std::string_view table) { return true_black ? "Table 10-1" : table; };
  const auto tightened = [&](std::string_view table) { return true_black ? "Table 10-2" : table; };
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
  for (const std::string size : {"patch", "full"}) {
    add("bt709-" + size, Rule::at_least, row.bt709_percent, "%", tightened("Table 6-1"));
    add("p3-" + size, Rule::at_least, row.p3_percent, "%", tightened("Table 6-1"));
    add("rgb-sum-" + size, Rule::at_least, size == "patch" ? row.luminance : row.full_white, "cd/m2",
        loosened("Table 6-1"));
  }
  const auto add_gray = [&](int code, double most) {
    add(fmt::format("itp-{}", code), Rule::at_most, most, "Delta-ITP", "Table 9-1");
  };
  for (const auto& [code, most] : delta_itp_by_code) add_gray(code, most);
  if (row.half_luminance_code != 0) add_gray(row.half_luminance_code, half_luminance_delta_itp);
  return tier;
}

DisplayHdrRevision revision_1_1() {
  DisplayHdrRevision revision{.name = "1.1", .citation = "DisplayHDR CTS r1.1 E2"};
  revision.method = {.warm_up = std::chrono::minutes(30),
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
                     .cropped_checker_below_inches = 20};
  revision.rise_time = {
      .limit = Milliseconds(133), .true_black_limit = Milliseconds(33), .repeats = 5, .sample_rate_hz = 1000};
  revision.room = {.lowest_c = 15, .highest_c = 30, .warm_up_minutes = 30};
  for (const auto& gray : delta_itp_by_code) revision.gray_codes.push_back(gray.first);
  for (const TierRow& row : table_2_1) {
    revision.tiers.push_back(make_tier(revision, row, false));
    revision.tiers.push_back(make_tier(revision, as_true_black(row), true));
    if (row.half_luminance_code != 0) revision.gray_codes.push_back(row.half_luminance_code);
  }
  return revision;
}

}  // namespace

std::string DisplayHdrTier::name() const { return fmt::format("{}{}", true_black ? "true-black-" : "", luminance); }

std::string DisplayHdrTier::title() const {
  return fmt::format("DisplayHDR {}{}", true_black ? "True Black " : "", luminance);
}

const TierLimit* DisplayHdrTier::find_limit(std::string_view check) const {
  const auto found = std::find_if(limits.begin(), limits.end(), [&](const TierLimit& l) { return l.check == check; });
  return found == limits.end() ? nullptr : &*found;
}

const DisplayHdrTier& DisplayHdrRevision::tier(std::string_view tier_name) const {
  std::vector<std::string> names;
  for (const DisplayHdrTier& candidate : tiers) {
    if (candidate.name() == lower_case(tier_name)) return candidate;
    names.push_back(candidate.name());
  }
  throw UsageError(fmt::format("\"{}\" is not a DisplayHDR tier. The tiers are {}", tier_name, join(names, ", ")));
}

const DisplayHdrRevision& displayhdr_revision(std::string_view name) {
  static const std::array<DisplayHdrRevision, 1> revisions{revision_1_1()};
  for (const DisplayHdrRevision& revision : revisions) {
    if (revision.name == name) return revision;
  }
  throw UsageError(fmt::format("the limits of DisplayHDR CTS revision \"{}\" are not built in, only those of {}", name,
                               default_displayhdr_revision));
}

}  // namespace screenproof
