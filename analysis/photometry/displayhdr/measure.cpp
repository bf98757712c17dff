#include "analysis/photometry/displayhdr/measure.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>

#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/photometry/displayhdr/point_readings.hpp"
#include "analysis/photometry/displayhdr/schedule.hpp"

namespace screenproof {
namespace {

constexpr std::array<std::string_view, 3> primary_names{"red", "green", "blue"};

// Over the gray before it. A display may clip its brightest grays to one level, but never shows a higher code much
// darker.
constexpr double misnamed_gray_ratio = 0.85;

std::string out_of_range_text(std::string_view pattern) {
  return fmt::format("{} is outside the meter's range, so its colour is not known. Measure it again", pattern);
}

std::string no_colour_text(std::string_view pattern) {
  return fmt::format("{} has luminance only. Measure it in X, Y, Z or Y, x, y", pattern);
}

// The repeats that lie nearest to white, since those shrink the gamut most. The limit keeps their combinations few.
std::vector<Chromaticity> palest_colours(const Samples& taken) {
  constexpr std::size_t most_colours = 10;
  std::vector<Chromaticity> colours;
  for (const Sample& sample : taken) {
    if (sample.colour) colours.push_back(*sample.colour);
  }
  std::ranges::stable_sort(colours, {},
                           [](Chromaticity colour) { return uv_distance(to_uv(colour), to_uv(d65_white)); });
  colours.resize(std::min(colours.size(), most_colours));
  return colours;
}

double least_coverage(const std::array<std::vector<Chromaticity>, 3>& colours, const Primaries& target) {
  double least = 100;
  for (const Chromaticity red : colours[0]) {
    for (const Chromaticity green : colours[1]) {
      for (const Chromaticity blue : colours[2]) {
        least = std::min(least, coverage_percent(gamut_of({red, green, blue, d65_white}), gamut_of(target)));
      }
    }
  }
  return least;
}

SampleMean sum_of(const std::vector<SampleMean>& parts) {
  SampleMean sum = mean_of_means(parts);
  sum.luminance = sum.least_luminance = 0;
  for (const SampleMean& part : parts) {
    sum.luminance += part.luminance;
    sum.least_luminance += part.least_luminance;
  }
  return sum;
}

// Green is some 70% of a white's luminance, red 25% and blue 7%. Even a power limit that acts on each colour by itself
// leaves blue under green, and red under twice that. `means` are of red, green and blue.
std::string unbalanced_primaries_text(const std::vector<SampleMean>& means, const std::string& size) {
  constexpr std::array<double, 3> most_over_green{2, 1, 1};
  for (std::size_t i = 0; i < means.size(); ++i) {
    if (means[i].least_luminance <= most_over_green.at(i) * means[1].most_luminance()) continue;
    return fmt::format(
        "{0}-{1} reads {2:.4g} cd/m2, and {0}-green only {3:.4g}. Check both values, or measure them again", size,
        primary_names.at(i), means[i].luminance, means[1].luminance);
  }
  return "";
}

void measure_primaries(const Samples& samples, const std::string& size, Findings& findings) {
  Finding sum;
  Finding of_colour;  // What stands only against the coverages.
  std::vector<SampleMean> means;
  std::vector<SampleMean> dimmest;
  std::array<std::vector<Chromaticity>, 3> colours;
  for (std::size_t i = 0; i < primary_names.size(); ++i) {
    const std::string pattern = fmt::format("{}-{}", size, primary_names[i]);
    const Samples taken = samples_of(samples, pattern);
    if (taken.empty()) keep_first_message(sum.missing, not_measured_text(pattern));
    keep_first_message(sum.problem, first_problem(taken));
    if (taken.empty() || !first_problem(taken).empty()) continue;
    means.push_back(mean_of(taken));
    dimmest.push_back(mean_of_worst(taken, 1, WorseIf::darker));
    colours[i] = palest_colours(taken);
    if (means.back().is_bound()) keep_first_message(of_colour.problem, out_of_range_text(pattern));
    if (!means.back().colour) keep_first_message(of_colour.missing, no_colour_text(pattern));
  }
  const std::string patterns = fmt::format("{0}-red, {0}-green or {0}-blue", size);
  if (means.size() == primary_names.size()) {
    set_luminance(sum, sum_of(means), WorseIf::darker);
    sum.too_easy = unbalanced_primaries_text(means, size);
    sum.doubts = {doubt_of_repeats(sum_of(dimmest), WorseIf::darker, patterns)};
  }
  findings["rgb-sum-" + size] = sum;
  const std::optional<Primaries> primaries = measured_primaries(samples, size);
  for (const auto& [id, target] : {std::pair{"bt709-", bt709_primaries}, std::pair{"p3-", p3_d65_primaries}}) {
    Finding& coverage = findings[id + size] = {.problem = sum.problem, .missing = sum.missing};
    keep_first_message(coverage.problem, of_colour.problem);
    keep_first_message(coverage.missing, of_colour.missing);
    if (!primaries) continue;
    coverage.value = coverage_percent(gamut_of(*primaries), gamut_of(target));
    coverage.doubts = {{.value = least_coverage(colours, target), .message = sum.doubts.at(0).message}};
  }
}

// `read` has a colour.
void set_gray_error(const PointReadings& read, double target_luminance, Finding& finding) {
  const SampleMean mean = read.mean();
  const auto error_of = [&](Chromaticity colour, double luminance) {
    return delta_itp(ictcp_from_xyz(to_xyz(colour, luminance)), ictcp_from_xyz(to_xyz(d65_white, target_luminance)));
  };
  finding.value = error_of(*mean.colour, mean.luminance);
  Doubt worst = doubt_of_repeats({}, WorseIf::brighter, read.counted[0].pattern);
  for (const Sample& sample : read.possible) {
    worst.value = std::max(worst.value, error_of(sample.colour.value_or(*mean.colour), sample.luminance));
  }
  finding.doubts = {worst};
}

void measure_grays(const Samples& samples, const DisplayHdrRevision& revision, HdrMeasurements& measured) {
  Finding* previous = nullptr;
  std::string previous_pattern;
  double previous_luminance = 0;
  for (const int code : revision.gray_codes) {
    const std::string pattern = fmt::format("gray-{}", code);
    Finding& finding = measured.findings[fmt::format("itp-{}", code)];
    const PointReadings read =
        read_point(samples, pattern, "center", {revision.method.white_reading_within}, finding, measured);
    if (read.counted.empty()) continue;
    if (mean_of(read.possible).is_bound()) {
      keep_first_message(finding.problem, out_of_range_text(pattern));
      continue;
    }
    if (const std::string fault = gray_order_fault(samples, code, revision.gray_codes); !fault.empty()) {
      keep_first_message(finding.problem, fault);
      note_timing(finding, Basis::contradicted);
    }
    const SampleMean mean = read.mean();
    const double target = luminance_of_pq_code(code);
    finding.note = fmt::format("{:.4g} cd/m2 for {:.4g}", mean.luminance, target);
    if (mean.colour) {
      set_gray_error(read, target, finding);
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

void add_doubts_from(const Findings& with_doubtful, const std::string& message, Findings& findings) {
  for (auto& [id, finding] : findings) {
    const Finding& other = with_doubtful.at(id);
    if (!other.value) continue;
    finding.doubts.push_back({other.worst_case.value_or(*other.value), other.best_case.has_value(), message});
    for (const Doubt& doubt : other.doubts) finding.doubts.push_back({doubt.value, doubt.is_bound, message});
  }
}

}  // namespace

const Finding& HdrMeasurements::finding_for(const DisplayHdrTier& tier, const std::string& check) const {
  if (tier.true_black && true_black_findings.contains(check)) return true_black_findings.at(check);
  return findings.at(check);
}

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

void add_doubts_of(const Samples& doubtful, const Samples& samples, const DisplayHdrRevision& revision,
                   std::optional<double> diagonal_inches, HdrMeasurements& measured) {
  std::map<std::string, Samples> by_pattern;
  for (const Sample& sample : doubtful) {
    const bool is_listed =
        std::ranges::count(revision.patterns.catalogue, sample.pattern, &DisplayHdrPatterns::Listing::name) > 0;
    if (!sample.problem.empty() || !is_listed) continue;
    // Only its level is weighed. Its own file keeps it out of the others' order.
    Sample& added = by_pattern[sample.pattern].emplace_back(sample);
    added.sheet = added.source;
    added.session_time.reset();
  }
  for (const auto& [pattern, added] : by_pattern) {
    Samples together = samples;
    together.insert(together.end(), added.begin(), added.end());
    const HdrMeasurements other = measure_displayhdr(together, revision, diagonal_inches);
    std::string which = added[0].source;
    if (added.back().source != which) which += " and others";
    const std::string message = fmt::format(
        "would not pass with {}, left out but perhaps the light of {}. Measure it again, and keep only the new result",
        which, pattern);
    add_doubts_from(other.findings, message, measured.findings);
    add_doubts_from(other.true_black_findings, message, measured.true_black_findings);
  }
}

}  // namespace screenproof
