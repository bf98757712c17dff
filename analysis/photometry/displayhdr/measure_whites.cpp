// Clause 5.1.

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/displayhdr/point_readings.hpp"
#include "analysis/photometry/displayhdr/schedule.hpp"

namespace screenproof {
namespace {

// Two series that differ from one reading to the next this often do not agree throughout by chance.
constexpr std::size_t fewest_telling_values = 5;

Samples valid_among(Samples samples) {
  std::erase_if(samples, [](const Sample& sample) { return !sample.problem.empty(); });
  return samples;
}

// Every reading must meet the limit, so one valid reading under it fails the test whatever the others are.
Finding lowest_of(const Samples& taken, std::string_view pattern, std::size_t needed) {
  if (taken.empty()) return {.missing = not_measured_text(pattern)};
  Finding finding{.too_easy = first_problem(taken)};
  if (taken.size() < needed) finding.missing = fmt::format("has {} of the {} readings", taken.size(), needed);
  std::vector<SampleMean> valid;
  for (const Sample& sample : valid_among(taken)) valid.push_back(mean_of({sample}));
  set_lowest(finding, valid);
  if (!valid.empty()) finding.note = "the lowest of " + counted(valid.size(), "reading");
  return finding;
}

// Without what was read after both the test's time and its number of readings were up.
Samples series_of(const Samples& samples, std::string_view pattern, const DisplayHdrMethod& method,
                  HdrMeasurements& measured) {
  const Samples taken = samples_of(samples, pattern);
  std::vector<Seconds> times;
  times.reserve(taken.size());
  for (const Sample& sample : taken) times.push_back(sample.time.value_or(Seconds()));
  if (times.size() <= method.long_test_readings) return taken;
  std::ranges::sort(times);
  const Seconds end = std::max(end_of_series(method), times[method.long_test_readings - 1]);
  Samples series;
  for (const Sample& sample : taken) {
    if (sample.time > end) {
      note_late(sample, measured);
    } else {
      series.push_back(sample);
    }
  }
  return series;
}

// For a fail that rests on `reading`.
void excuse_if_overdue(const Sample& reading, const DisplayHdrMethod& method, Finding& finding) {
  if (!(reading.time > end_of_series(method))) return;
  finding.too_hard = fmt::format("{} was taken after {:.0f} minutes, and the test ends after {}. Take the series again",
                                 reading.source, *reading.time / method.long_test_interval, method.long_test_readings);
}

Finding measure_series(const Samples& series, std::string_view pattern, const Samples& samples,
                       const DisplayHdrMethod& method, HdrMeasurements& measured) {
  Finding finding = lowest_of(series, pattern, method.long_test_readings);
  if (series.empty()) return finding;
  note_timing(finding, Basis::measured);
  if (const std::string fault = series_fault(series, samples, method, measured); !fault.empty()) {
    keep_first_message(finding.too_easy, fault);
    note_timing(finding, Basis::contradicted);
  } else if (!times_prove_series(series, method)) {
    note_untimed(series[0].pattern, finding, measured);
  }
  const Samples valid = valid_among(series);
  if (!valid.empty()) excuse_if_overdue(std::ranges::min(valid, {}, &Sample::luminance), method, finding);
  return finding;
}

bool is_pasted_series(const Samples& first, const Samples& second) {
  std::set<double> values;
  for (const Sample& sample : valid_among(first)) values.insert(sample.luminance);
  return values.size() >= fewest_telling_values &&
         std::ranges::equal(first, second, {}, &Sample::luminance, &Sample::luminance);
}

// `finding` is the white patch's, with all that is known against its readings.
Finding stability_of(Finding finding, const Samples& patch, const DisplayHdrMethod& method) {
  if (patch.empty()) return finding;
  const Sample highest = std::ranges::max(patch, {}, &Sample::luminance);
  finding.value = highest.luminance / *finding.value;
  finding.note = "the highest reading over the lowest";
  excuse_if_overdue(highest, method, finding);
  if (std::ranges::none_of(patch, &Sample::is_bound)) return finding;
  const double highest_at_least = std::ranges::max(patch, {}, &Sample::least).least();
  const double lowest_at_most = std::ranges::min(patch, {}, &Sample::most).most();
  finding.best_case = std::max(1.0, highest_at_least / lowest_at_most);
  finding.worst_case = std::numeric_limits<double>::infinity();
  return finding;
}

}  // namespace

void measure_white_tests(const Samples& samples, const DisplayHdrMethod& method, HdrMeasurements& measured) {
  const Samples patch = series_of(samples, "white-patch", method, measured);
  const Samples full = series_of(samples, "full-white", method, measured);
  Findings& findings = measured.findings;
  findings["white-patch"] = measure_series(patch, "white-patch", samples, method, measured);
  findings["full-white"] = measure_series(full, "full-white", samples, method, measured);
  if (is_pasted_series(patch, full)) {
    findings["white-patch"].problem = findings["full-white"].problem =
        "white-patch and full-white have the same readings, one for one. Take each series anew";
  }

  const Samples flashes = samples_of(samples, "flash");
  Finding& flash = findings["flash"] = lowest_of(flashes, "flash", method.flash_readings);
  flash.problem = flash_fault(flashes, method);
  if (!flash.problem.empty()) note_timing(flash, Basis::contradicted);

  measured.white_patch = valid_among(patch);
  findings["white-patch-stability"] = stability_of(findings["white-patch"], measured.white_patch, method);
  if (!measured.white_patch.empty()) measured.mean_white_patch = mean_of(measured.white_patch).luminance;
}

}  // namespace screenproof
