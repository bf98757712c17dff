// Clauses 5.2 and 10.1, with the errata's 4x3 checkerboards.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/photometry/displayhdr/point_readings.hpp"

namespace screenproof {
namespace {

// A checkerboard's white, over its target.
constexpr double lowest_white_level = 0.999;  // A meter that shows 50.0 may have read 49.95.
constexpr double wrong_white_level = 1.25;    // Beyond this the board is plainly not at the level that its name claims.
// Over full-white. Half a screen at the full code is no dimmer than a whole one, but for the panel's unevenness, so a
// dimmer board had its code lowered.
constexpr double lowest_full_code_white = 0.9;

Finding measure_corner_black(const Samples& samples, const PointMethod& method, HdrMeasurements& measured) {
  Finding black;
  const PointReadings read = read_point(samples, "corner-box", "center", method, black, measured);
  measured.corner_black_readings = read.distinct_count();
  if (read.counted.empty()) return black;
  set_luminance(black, read.mean(), WorseIf::brighter);
  black.doubts = read.worst_choices(WorseIf::brighter);
  return black;
}

void measure_corner_box(const Samples& samples, const DisplayHdrMethod& method, HdrMeasurements& measured) {
  const Seconds within = method.black_reading_within;
  // What is late for one reading may belong to True Black's ten, so only what is late for those is listed.
  HdrMeasurements single;
  Finding& black = measured.findings["corner-black"] = measure_corner_black(samples, {within}, single);
  if (!single.late.empty()) black.note = "without the readings after " + display_text(within.count()) + " s";
  measured.true_black_findings["corner-black"] =
      measure_corner_black(samples, {.within = within, .repeats = method.true_black_readings}, measured);

  Finding& white = measured.findings["corner-white"];
  white.note = "the dimmer corner";
  std::vector<SampleMean> corners;
  for (const char* corner : {"lower-left", "upper-right"}) {
    const PointReadings read = read_point(samples, "corner-box", corner, {within}, white, measured);
    if (read.counted.empty()) continue;
    corners.push_back(read.mean());
    white.doubts.push_back(read.worst_choices(WorseIf::darker).at(0));
  }
  set_lowest(white, corners);
}

struct CheckerReadings {
  Finding black;                                           // Its value and its doubts are the black's luminance.
  std::vector<std::pair<std::string, SampleMean>> whites;  // By pattern.
  std::size_t black_readings = 0;
};

// The worst of each board, averaged as the boards are.
Doubt worst_of_boards(const std::vector<PointReadings>& boards) {
  Doubt whole;
  for (const PointReadings& board : boards) {
    const std::vector<Doubt> choices = board.worst_choices(WorseIf::brighter);
    const Doubt worst = std::ranges::max(choices, {}, &Doubt::value);
    whole = {whole.value + worst.value / static_cast<double>(boards.size()), whole.is_bound || worst.is_bound,
             worst.message};
  }
  return whole;
}

// A board that is too dim could reach its level on the mean with one white that is of another.
std::string uneven_whites_text(const Samples& whites) {
  constexpr double widest_ratio = 1.5;  // Far more than two neighbouring checks of a panel differ by.
  const Sample dimmest = std::ranges::min(whites, {}, &Sample::most);
  const Sample brightest = std::ranges::max(whites, {}, &Sample::least);
  if (brightest.least() <= widest_ratio * dimmest.most()) return "";
  return fmt::format(
      "the white of {} reads {:.4g} cd/m2 in {}, and {:.4g} in {}. Measure the board again, at one level",
      dimmest.pattern, dimmest.luminance, dimmest.source, brightest.luminance, brightest.source);
}

// `level` is "50", "5" or "full".
CheckerReadings read_board(const Samples& samples, const DisplayHdrMethod& method, const std::string& level,
                           std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  const std::string whole = "checker-" + level;
  std::string cropped = "checker-4x3";
  if (level != "full") cropped += "-" + level;
  const std::string mirrored = cropped + "-mirrored";
  const auto has = [&](const std::string& pattern) { return !samples_of(samples, pattern, "").empty(); };
  const bool too_large = diagonal_inches >= method.cropped_checker_below_inches;
  // The 6x4 board serves every display, so it gives way only to a complete pair that is known to be allowed.
  bool uses_pair = has(cropped) || has(mirrored);
  if (has(whole)) uses_pair = has(cropped) && has(mirrored) && diagonal_inches && !too_large;
  CheckerReadings board;
  Finding& black = board.black;
  if (uses_pair && too_large) {
    black.problem =
        fmt::format("the 4x3 checkerboards are for displays under {} inches, and the EDID gives {:.1f}. Measure {}",
                    method.cropped_checker_below_inches, *diagonal_inches, whole);
  }
  std::vector<std::string> patterns{whole};
  std::size_t checks = 2;  // Of each colour, at the centre of one board.
  if (uses_pair) {
    patterns = {cropped, mirrored};
    checks = 1;
    black.note = "4x3 checkerboards";
    if (!diagonal_inches)
      black.note += fmt::format(", allowed only under {} inches", method.cropped_checker_below_inches);
  }
  if (uses_pair && has(whole)) black.note += ", without " + whole;
  if (!uses_pair && (has(cropped) || has(mirrored))) black.note = "without the 4x3 checkerboards";
  const PointMethod of_whites{.within = method.black_reading_within, .places = checks};
  PointMethod of_blacks = of_whites;
  if (level == "full") of_blacks.repeats = method.true_black_readings;
  std::vector<PointReadings> blacks;
  std::vector<SampleMean> means;
  for (const std::string& pattern : patterns) {
    const PointReadings dark = read_point(samples, pattern, "black", of_blacks, black, measured);
    board.black_readings += dark.distinct_count();
    if (!dark.counted.empty()) {
      blacks.push_back(dark);
      means.push_back(dark.mean());
    }
    const PointReadings lit = read_point(samples, pattern, "white", of_whites, black, measured);
    if (lit.counted.empty()) continue;
    board.whites.emplace_back(pattern, lit.mean());
    keep_first_message(black.too_easy, uneven_whites_text(lit.counted));
  }
  if (means.empty()) return board;
  set_luminance(black, mean_of_means(means), WorseIf::brighter);
  black.doubts = {worst_of_boards(blacks)};
  return board;
}

std::string white_level_text(const std::string& pattern, const SampleMean& white, double target) {
  if (white.is_bound()) {
    return fmt::format("the white of {} is outside the meter's range, and must just reach {} cd/m2. Measure it again",
                       pattern, target);
  }
  std::string_view remedy = "Lower";
  if (white.luminance < target) remedy = "Raise";
  return fmt::format("the white of {} is {:.4g} cd/m2. {} its code value until it just reaches {}, and measure again",
                     pattern, white.luminance, remedy, target);
}

// From the black's luminance to the stops that it lies under the white patch.
void turn_into_stops(Finding& finding, const Samples& white_patch, std::size_t white_readings) {
  const SampleMean white = mean_of(white_patch);
  const SampleMean dimmest = mean_of_worst(white_patch, white_readings, WorseIf::darker);
  const double black = *finding.value;
  if (!finding.note.empty()) finding.note += ", ";
  finding.note += "black ";
  if (finding.worst_case) {
    finding.note += "above ";
  } else if (finding.best_case) {
    finding.note += "below ";
  }
  finding.note += fmt::format("{:.3g} cd/m2", black);
  finding.value = std::log2(white.luminance / black);
  if (finding.best_case || white.is_bound()) {
    finding.best_case = std::log2(white.most_luminance() / finding.best_case.value_or(black));
  }
  if (finding.worst_case || white.is_bound()) {
    finding.worst_case = std::log2(white.least_luminance / finding.worst_case.value_or(black));
  }
  const Doubt brightest = finding.doubts.at(0);
  finding.doubts = {
      {std::log2(white.least_luminance / brightest.value), brightest.is_bound || white.is_bound(), brightest.message},
      {std::log2(dimmest.least_luminance / brightest.value), brightest.is_bound || dimmest.is_bound(),
       doubt_of_repeats(dimmest, WorseIf::darker, "white-patch").message}};
}

Finding measure_dimming(const Samples& samples, const DisplayHdrMethod& method, int target,
                        std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  const CheckerReadings board = read_board(samples, method, std::to_string(target), diagonal_inches, measured);
  Finding finding = board.black;
  for (const auto& [pattern, white] : board.whites) {
    if (white.least_luminance < lowest_white_level * target || white.least_luminance > wrong_white_level * target) {
      keep_first_message(finding.problem, white_level_text(pattern, white, target));
    } else if (white.most_luminance() > checker_white_step * target) {
      finding.too_hard = white_level_text(pattern, white, target);
    }
  }
  const Finding& patch = measured.findings["white-patch"];
  if (finding.value && !patch.too_easy.empty()) finding.bad_input = "white-patch";
  if (!patch.missing.empty()) {
    keep_first_message(finding.missing,
                       fmt::format("needs the mean of white-patch's {} readings", method.long_test_readings));
  }
  if (!finding.value || measured.white_patch.empty() || !finding.bad_input.empty()) {
    finding.value.reset();
    return finding;
  }
  note_timing(finding, patch.timing);
  turn_into_stops(finding, measured.white_patch, method.long_test_readings);
  return finding;
}

Finding measure_checker_black(const Samples& samples, const DisplayHdrMethod& method,
                              std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  const CheckerReadings board = read_board(samples, method, "full", diagonal_inches, measured);
  measured.checker_black_readings = board.black_readings;
  const double target = method.true_black_checker_luminance;
  const double least =
      std::min(lowest_white_level * target, lowest_full_code_white * measured.findings["full-white"].value.value_or(0));
  Finding finding = board.black;
  for (const auto& [pattern, white] : board.whites) {
    if (white.most_luminance() > checker_white_step * target)
      finding.too_hard = white_level_text(pattern, white, target);
    if (white.least_luminance >= least) continue;
    finding.too_easy = fmt::format(
        "the white of {} is {:.4g} cd/m2, dimmer than full-white. Show it at full "
        "luminance, or just over {} cd/m2, and measure again",
        pattern, white.luminance, target);
    if (white.is_bound()) finding.too_easy = white_level_text(pattern, white, target);
  }
  return finding;
}

}  // namespace

void measure_black_tests(const Samples& samples, const DisplayHdrMethod& method, std::optional<double> diagonal_inches,
                         HdrMeasurements& measured) {
  measure_corner_box(samples, method, measured);
  for (const int target : method.dimming_white_luminances) {
    measured.findings[fmt::format("dimming-{}", target)] =
        measure_dimming(samples, method, target, diagonal_inches, measured);
  }
  measured.findings["checker-black"] = measure_checker_black(samples, method, diagonal_inches, measured);
}

}  // namespace screenproof
