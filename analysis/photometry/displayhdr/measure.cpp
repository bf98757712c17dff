#include "analysis/photometry/displayhdr/measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "analysis/photometry/colour_metrics.hpp"

namespace screenproof {
namespace {

constexpr std::array<std::string_view, 3> primary_names{"red", "green", "blue"};

// Over the gray before it. A display may clip its brightest grays to one level, but never shows a higher code much
// darker.
constexpr double misnamed_gray_ratio = 0.85;

// A finding with no value yet, and what is wrong with a lit patch's samples.
Finding doubts_about(const Samples& samples, std::string_view pattern) {
  if (samples.empty()) return {.missing = not_measured_text(pattern)};
  Finding finding{.problem = first_problem(samples)};
  if (finding.problem.empty() && mean_of(samples).below) {
    finding.problem = fmt::format("{} is darker than the instrument resolves. Measure it again", pattern);
  }
  return finding;
}

std::string no_colour_text(std::string_view pattern) {
  return fmt::format("{} has luminance only. Measure it in X, Y, Z or Y, x, y", pattern);
}

void measure_primaries(const Samples& samples, const std::string& size, Findings& findings) {
  Finding sum{.value = 0};
  std::string without_colour;
  for (const std::string_view name : primary_names) {
    const std::string pattern = fmt::format("{}-{}", size, name);
    const Samples taken = samples_of(samples, pattern);
    const Finding doubts = doubts_about(taken, pattern);
    if (!doubts.problem.empty() || (!doubts.missing.empty() && sum.value)) sum = doubts;
    if (!sum.value) continue;
    *sum.value += mean_of(taken).luminance;
    if (!mean_of(taken).colour) without_colour = no_colour_text(pattern);
  }
  findings["rgb-sum-" + size] = sum;
  const std::optional<Primaries> primaries = measured_primaries(samples, size);
  for (const auto& [id, target] : {std::pair{"bt709-", bt709_primaries}, std::pair{"p3-", p3_d65_primaries}}) {
    Finding coverage{.problem = sum.problem, .missing = sum.missing};
    if (sum.value) coverage.missing = without_colour;
    if (primaries) coverage.value = coverage_percent(gamut_of(*primaries), gamut_of(target));
    findings[id + size] = coverage;
  }
}

void measure_grays(const Samples& samples, const DisplayHdrRevision& revision, HdrMeasurements& measured) {
  Finding* previous = nullptr;
  std::string previous_pattern;
  double previous_luminance = 0;
  for (const int code : revision.gray_codes) {
    const std::string pattern = fmt::format("gray-{}", code);
    const Samples taken = samples_of(samples, pattern);
    Finding& finding = measured.findings[fmt::format("itp-{}", code)] = doubts_about(taken, pattern);
    if (taken.empty() || !finding.problem.empty()) continue;
    const SampleMean mean = mean_of(taken);
    const double target = luminance_of_pq_code(code);
    finding.problem = late_reading(taken, 1, revision.method.white_reading_within, measured);
    finding.note = fmt::format("{:.4g} cd/m2 for {:.4g}", mean.luminance, target);
    if (mean.colour) {
      finding.value =
          delta_itp(ictcp_from_xyz(to_xyz(*mean.colour, mean.luminance)), ictcp_from_xyz(to_xyz(d65_white, target)));
    } else {
      finding.missing = no_colour_text(pattern);
    }
    if (previous != nullptr && mean.luminance < misnamed_gray_ratio * previous_luminance) {
      previous->too_hard = finding.too_hard =
          fmt::format("{} is darker than {}. Check their names, or measure both again", pattern, previous_pattern);
    }
    previous = &finding;
    previous_pattern = pattern;
    previous_luminance = mean.luminance;
  }
}

}  // namespace

std::string not_measured_text(std::string_view pattern, std::string_view point) {
  return fmt::format("not measured: add an image named {0}, or rows \"{0},{1}\" to readings.csv", pattern, point);
}

std::string late_reading(const Samples& samples, std::size_t count, Seconds allowed, HdrMeasurements& measured) {
  Samples timed = samples;
  std::erase_if(timed, [](const Sample& sample) { return !sample.time; });
  std::vector<std::string>& untimed = measured.untimed;
  if (timed.size() < std::min(count, samples.size()) && (untimed.empty() || untimed.back() != samples[0].pattern)) {
    untimed.push_back(samples[0].pattern);
  }
  std::stable_sort(timed.begin(), timed.end(), [](const Sample& a, const Sample& b) { return *a.time < *b.time; });
  for (std::size_t i = 0; i < std::min(count, timed.size()); ++i) {
    if (*timed[i].time <= allowed) continue;
    return fmt::format(
        "{} was taken {:.4g} s after {} appeared, and must be within {} s. Show black for a minute, "
        "then measure it again",
        timed[i].source, timed[i].time->count(), timed[i].pattern, allowed.count());
  }
  return "";
}

std::optional<Primaries> measured_primaries(const Samples& samples, std::string_view prefix) {
  std::vector<Chromaticity> colours;
  for (const std::string_view name : primary_names) {
    const Samples taken = samples_of(samples, fmt::format("{}-{}", prefix, name));
    if (taken.empty() || !first_problem(taken).empty() || !mean_of(taken).colour) return std::nullopt;
    colours.push_back(*mean_of(taken).colour);
  }
  return Primaries{colours[0], colours[1], colours[2], d65_white};
}

HdrMeasurements measure_displayhdr(const Samples& samples, const DisplayHdrRevision& revision,
                                   std::optional<double> diagonal_inches) {
  HdrMeasurements measured;
  measure_white_tests(samples, revision.method, measured);
  measure_black_tests(samples, revision.method, diagonal_inches, measured);
  for (const char* size : {"patch", "full"}) measure_primaries(samples, size, measured.findings);
  measure_grays(samples, revision, measured);
  return measured;
}

}  // namespace screenproof
