// Clauses 5.2 and 10.1, with the errata's 4x3 checkerboards.

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/photometry/displayhdr/measure.hpp"

namespace screenproof {
namespace {

// A checkerboard's white, over its target.
constexpr double lowest_white_level = 0.999;  // A meter that shows 50.0 may have read 49.95.
constexpr double wrong_white_level = 1.25;    // Beyond this the board is plainly not at the level that its name claims.
// Over full-white. Half a screen at the full code is no dimmer than a whole one, but for the panel's unevenness, so a
// dimmer board had its code lowered.
constexpr double lowest_full_code_white = 0.9;

void keep_first(std::string& kept, std::string message) {
  if (kept.empty()) kept = std::move(message);
}

// The mean at one point, with what is wrong with it added to `finding`.
std::optional<SampleMean> read_point(const Samples& samples, const DisplayHdrMethod& method, const std::string& pattern,
                                     std::string_view point, std::size_t needed, Finding& finding,
                                     HdrMeasurements& measured) {
  const Samples taken = samples_of(samples, pattern, point);
  if (taken.empty()) {
    keep_first(finding.missing, not_measured_text(pattern, point));
    return std::nullopt;
  }
  if (taken.size() < needed) {
    keep_first(finding.missing,
               fmt::format("{} has one {} reading, and needs one of each centre check", pattern, point));
  }
  const std::string problem = first_problem(taken);
  keep_first(finding.problem, problem);
  keep_first(finding.problem, late_reading(taken, needed, method.black_reading_within, measured));
  if (!problem.empty()) return std::nullopt;
  return mean_of(taken);
}

void measure_corner_box(const Samples& samples, const DisplayHdrMethod& method, HdrMeasurements& measured) {
  Finding& black = measured.findings["corner-black"];
  if (const auto mean = read_point(samples, method, "corner-box", "center", 1, black, measured)) {
    black.value = mean->luminance;
    if (mean->below) black.best_case = mean->least_luminance;
  }
  measured.corner_black_readings = samples_of(samples, "corner-box").size();
  Finding& white = measured.findings["corner-white"];
  white.note = "the dimmer corner";
  for (const char* corner : {"lower-left", "upper-right"}) {
    if (const auto mean = read_point(samples, method, "corner-box", corner, 1, white, measured)) {
      white.value = std::min(white.value.value_or(mean->luminance), mean->luminance);
    }
  }
}

struct CheckerReadings {
  Finding black;                                       // Its value is the black's luminance.
  std::vector<std::pair<std::string, double>> whites;  // By pattern.
  std::size_t black_readings = 0;
};

// `level` is "50", "5" or "full".
CheckerReadings read_board(const Samples& samples, const DisplayHdrMethod& method, const std::string& level,
                           std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  const std::string whole = "checker-" + level;
  std::string cropped = "checker-4x3";
  if (level != "full") cropped += "-" + level;
  const std::string mirrored = cropped + "-mirrored";
  const auto has = [&](const std::string& pattern) { return !samples_of(samples, pattern, "").empty(); };
  const bool too_large = diagonal_inches >= method.cropped_checker_below_inches;
  // The 6x4 board serves every display, so it gives way only to a complete pair that is allowed.
  bool uses_pair = has(cropped) || has(mirrored);
  if (has(whole)) uses_pair = has(cropped) && has(mirrored) && !too_large;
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
  Samples means;
  double least = 0;
  for (const std::string& pattern : patterns) {
    if (const auto mean = read_point(samples, method, pattern, "black", checks, black, measured)) {
      means.push_back({.luminance = mean->luminance, .below = mean->below});
      least += mean->least_luminance;
    }
    if (const auto mean = read_point(samples, method, pattern, "white", checks, black, measured)) {
      board.whites.emplace_back(pattern, mean->luminance);
    }
    board.black_readings += samples_of(samples, pattern, "black").size();
  }
  if (means.empty()) return board;
  black.value = mean_of(means).luminance;
  if (mean_of(means).below) black.best_case = least / static_cast<double>(means.size());
  return board;
}

std::string white_level_text(const std::string& pattern, double white, double target) {
  std::string_view remedy = "Lower";
  if (white < target) remedy = "Raise";
  return fmt::format("the white of {} is {:.4g} cd/m2. {} its code value until it just reaches {}, and measure again",
                     pattern, white, remedy, target);
}

Finding measure_dimming(const Samples& samples, const DisplayHdrMethod& method, int target,
                        std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  const CheckerReadings board = read_board(samples, method, std::to_string(target), diagonal_inches, measured);
  Finding finding = board.black;
  for (const auto& [pattern, white] : board.whites) {
    if (white < lowest_white_level * target || white > wrong_white_level * target) {
      keep_first(finding.problem, white_level_text(pattern, white, target));
    } else if (white > checker_white_step * target) {
      finding.too_hard = white_level_text(pattern, white, target);
    }
  }
  const Finding& patch = measured.findings["white-patch"];
  if (finding.value && !patch.too_easy.empty()) finding.bad_input = "white-patch";
  if (!patch.missing.empty()) {
    keep_first(finding.missing, fmt::format("needs the mean of white-patch's {} readings", method.long_test_readings));
  }
  if (!finding.value || !measured.mean_white_patch || !finding.bad_input.empty()) {
    finding.value.reset();
    return finding;
  }
  if (!finding.note.empty()) finding.note += ", ";
  finding.note += "black ";
  if (finding.best_case) finding.note += "below ";
  finding.note += fmt::format("{:.3g} cd/m2", *finding.value);
  finding.value = std::log2(*measured.mean_white_patch / *finding.value);
  if (finding.best_case) finding.best_case = std::log2(*measured.mean_white_patch / *finding.best_case);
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
    if (white > checker_white_step * target) finding.too_hard = white_level_text(pattern, white, target);
    if (white < least) {
      finding.too_easy = fmt::format(
          "the white of {} is {:.4g} cd/m2, dimmer than full-white. Show it at full "
          "luminance, or just over {} cd/m2, and measure again",
          pattern, white, target);
    }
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
