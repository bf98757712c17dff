#include "analysis/photometry/displayhdr/schedule.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <set>
#include <vector>

namespace screenproof {
namespace {

// How far a person with a stopwatch may be off "once per minute".
constexpr Seconds minute_tolerance{30};
constexpr Seconds rest_tolerance{5};  // Likewise, off a cool-down.

std::vector<Seconds> times_among(const Samples& samples, std::optional<Seconds> Sample::*clock = &Sample::time) {
  std::vector<Seconds> times;
  for (const Sample& sample : samples) {
    if (sample.*clock) times.push_back(*(sample.*clock));
  }
  return times;
}

// Rows are listed, and images numbered, as they were taken. A row that is pasted again contradicts nothing.
std::string backward_step(const Samples& series) {
  std::map<std::string, Seconds> latest;  // By sheet.
  std::set<std::pair<Seconds, double>> seen;
  for (const Sample& sample : series) {
    if (!sample.time || !sample.problem.empty() || !seen.emplace(*sample.time, sample.luminance).second) continue;
    Seconds& before = latest.try_emplace(sample.sheet, *sample.time).first->second;
    if (*sample.time < before) {
      return fmt::format(
          "{} was taken at {:.0f} s, but comes after the reading at {:.0f} s. Keep one run of the series, "
          "in the order of its times",
          sample.source, sample.time->count(), before.count());
    }
    before = *sample.time;
  }
  return "";
}

// `times` are sorted. Each reading without one may fill a gap, or lengthen the series.
std::string coverage_fault(const std::vector<Seconds>& times, std::size_t untimed, const DisplayHdrMethod& method) {
  const Seconds longest = method.long_test_interval + minute_tolerance;
  const Seconds whole_test = method.long_test_interval * (method.long_test_readings - 1);
  auto spare = static_cast<double>(untimed);
  std::size_t minutes = 1;
  Seconds last_counted = times.front();
  for (std::size_t i = 1; i < times.size(); ++i) {
    spare -= std::max(0.0, std::ceil((times[i] - times[i - 1]) / longest) - 1);
    if (spare < 0) {
      return fmt::format("has no reading from {:.0f} to {:.0f} s. Take the series again, once a minute",
                         times[i - 1].count(), times[i].count());
    }
    if (times[i] - last_counted < method.long_test_interval - minute_tolerance) continue;
    ++minutes;
    last_counted = times[i];
  }
  if (times.size() + untimed < method.long_test_readings) return "";
  const Seconds span = times.back() - times.front();
  if (span + spare * longest < whole_test - minute_tolerance) {
    return fmt::format("the readings span {:.0f} s, and must be a minute apart over {:.0f} s. Take the series again",
                       span.count(), whole_test.count());
  }
  if (minutes + untimed >= method.long_test_readings) return "";
  return fmt::format("only {} of the readings are a minute apart, and {} must be. Take the series again",
                     minutes + untimed, method.long_test_readings);
}

std::string interruption(const Samples& series, const Samples& all) {
  const std::vector<Seconds> times = times_among(series, &Sample::session_time);
  if (times.empty()) return "";
  const auto [first, last] = std::ranges::minmax(times);
  for (const Sample& other : all) {
    if (other.pattern == series[0].pattern || other.sheet != series[0].sheet || !other.session_time) continue;
    if (*other.session_time <= first || *other.session_time >= last) continue;
    return fmt::format(
        "{} reads {} in the middle of the series. Take the series again, with its pattern shown throughout",
        other.source, other.pattern);
  }
  return "";
}

}  // namespace

Seconds end_of_series(const DisplayHdrMethod& method) {
  return method.long_test_interval * method.long_test_readings + minute_tolerance;
}

std::string series_fault(const Samples& series, const Samples& all, const DisplayHdrMethod& method,
                         HdrMeasurements& measured) {
  std::vector<Seconds> times = times_among(series);
  if (times.empty()) return "";
  std::ranges::sort(times);
  std::string fault;
  if (series[0].time) {
    fault = late_reading(series, 1, method.white_reading_within, measured);
  } else if (times.front() > method.white_reading_within) {
    times.insert(times.begin(), method.white_reading_within);  // The latest that the first can have been.
  }
  keep_first_message(fault, coverage_fault(times, series.size() - times.size(), method));
  keep_first_message(fault, backward_step(series));
  keep_first_message(fault, interruption(series, all));
  return fault;
}

bool times_prove_series(const Samples& series, const DisplayHdrMethod& method) {
  std::vector<Seconds> times = times_among(series);
  std::ranges::sort(times);
  const bool start_is_known = times_among(series, &Sample::session_time).empty();
  return start_is_known && times.size() >= std::min(series.size(), method.long_test_readings) &&
         times.front() <= method.white_reading_within && coverage_fault(times, 0, method).empty();
}

std::string flash_fault(const Samples& flashes, const DisplayHdrMethod& method) {
  std::vector<Seconds> times = times_among(flashes, &Sample::session_time);
  if (times.empty()) {
    // Times from each flash's own start lie in no order. Those that rise past its end are on one clock.
    times = times_among(flashes);
    const bool rise = std::ranges::adjacent_find(times, std::greater_equal<>()) == times.end();
    if (times.size() < method.flash_readings || !rise || times.back() - times.front() <= method.flash_on) return "";
  }
  std::size_t rested = 1;
  for (std::size_t i = 1; i < times.size(); ++i) {
    if (times[i] - times[i - 1] >= method.flash_rest - rest_tolerance) ++rested;
  }
  if (rested >= std::min(times.size(), method.flash_readings)) return "";
  return fmt::format(
      "its {} readings were taken within {:.0f} s, and each needs its own flash after {:.0f} s of black. "
      "Take them again",
      times.size(), (times.back() - times.front()).count(), method.flash_rest.count());
}

std::string gray_order_fault(const Samples& all, int code, const std::vector<int>& rising_codes) {
  const auto first_of = [&](int gray) {
    const std::string pattern = fmt::format("gray-{}", gray);
    return std::ranges::find_if(all, [&](const Sample& s) { return s.session_time && s.pattern == pattern; });
  };
  const auto own = first_of(code);
  if (own == all.end()) return "";
  for (const int other_code : rising_codes) {
    const auto other = first_of(other_code);
    if (other == all.end() || other->sheet != own->sheet || other->session_time == own->session_time) continue;
    if ((other_code < code) == (other->session_time < own->session_time)) continue;
    return fmt::format("gray-{} was read before gray-{}. Measure the grays again, from the darkest to the brightest",
                       std::max(code, other_code), std::min(code, other_code));
  }
  return "";
}

}  // namespace screenproof
