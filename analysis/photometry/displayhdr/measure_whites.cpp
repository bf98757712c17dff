// Clause 5.1.

#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/displayhdr/measure.hpp"

namespace screenproof {
namespace {

// How far a person with a stopwatch may be off "once per minute".
constexpr Seconds minute_tolerance{30};

bool is_darker(const Sample& a, const Sample& b) { return a.luminance < b.luminance; }

Samples valid_among(Samples samples) {
  std::erase_if(samples, [](const Sample& sample) { return !sample.problem.empty() || sample.below; });
  return samples;
}

// Every reading must meet the limit, so one valid reading under it fails the test whatever the others are.
Finding lowest_of(const Samples& taken, std::string_view pattern, std::size_t needed) {
  if (taken.empty()) return {.missing = not_measured_text(pattern)};
  const Samples valid = valid_among(taken);
  Finding finding{.too_easy = first_problem(taken)};
  if (finding.too_easy.empty() && valid.size() < taken.size()) {
    finding.too_easy = "a reading is darker than the instrument resolves. Take the series again";
  }
  if (taken.size() < needed) finding.missing = fmt::format("has {} of the {} readings", taken.size(), needed);
  if (valid.empty()) return finding;
  finding.value = std::min_element(valid.begin(), valid.end(), is_darker)->luminance;
  finding.note = "the lowest of " + counted(valid.size(), "reading");
  return finding;
}

void check_schedule(const Samples& taken, const DisplayHdrMethod& method, Finding& finding, HdrMeasurements& measured) {
  if (taken.empty()) return;
  std::vector<Seconds> times;
  for (const Sample& sample : taken) {
    if (sample.time) times.push_back(*sample.time);
  }
  if (times.size() < std::min(taken.size(), method.long_test_readings)) {
    measured.untimed.push_back(taken[0].pattern);
    return;
  }
  std::sort(times.begin(), times.end());
  const Seconds whole_test = method.long_test_interval * (method.long_test_readings - 1);
  const auto gap = std::adjacent_find(times.begin(), times.end(), [&](Seconds earlier, Seconds later) {
    return later - earlier > method.long_test_interval + minute_tolerance;
  });
  std::string fault = late_reading(taken, 1, method.white_reading_within, measured);
  if (fault.empty() && gap != times.end()) {
    fault = fmt::format("has no reading from {:.0f} to {:.0f} s. Take the series again, once a minute", gap->count(),
                        (gap + 1)->count());
  }
  if (fault.empty() && finding.missing.empty() && times.back() - times.front() < whole_test - minute_tolerance) {
    fault = fmt::format("the readings span {:.0f} s, and must be a minute apart over {:.0f} s. Take the series again",
                        (times.back() - times.front()).count(), whole_test.count());
  }
  if (finding.too_easy.empty()) finding.too_easy = fault;
  if (times.back() > whole_test + method.long_test_interval + minute_tolerance) {
    finding.too_hard =
        fmt::format("the readings run for {:.0f} minutes, and the test ends after {}. Remove the later ones",
                    times.back() / method.long_test_interval, method.long_test_readings);
  }
}

}  // namespace

void measure_white_tests(const Samples& samples, const DisplayHdrMethod& method, HdrMeasurements& measured) {
  for (const char* pattern : {"white-patch", "full-white"}) {
    const Samples taken = samples_of(samples, pattern);
    Finding& finding = measured.findings[pattern] = lowest_of(taken, pattern, method.long_test_readings);
    check_schedule(taken, method, finding, measured);
  }
  measured.findings["flash"] = lowest_of(samples_of(samples, "flash"), "flash", method.flash_readings);

  Finding& stability = measured.findings["white-patch-stability"] = measured.findings["white-patch"];
  const Samples patch = valid_among(samples_of(samples, "white-patch"));
  if (patch.empty()) return;
  stability.value = std::max_element(patch.begin(), patch.end(), is_darker)->luminance / *stability.value;
  stability.note = "the highest reading over the lowest";
  measured.mean_white_patch = mean_of(patch).luminance;
}

}  // namespace screenproof
