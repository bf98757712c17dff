#include "analysis/photometry/displayhdr/point_readings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// Between two readings of a run. A spectroradiometer takes up to four minutes over the darkest black.
constexpr Seconds longest_reading{300};
constexpr double uneven_pace_ratio = 2;  // Over the usual interval: the run had ended.

std::map<std::string, Samples> by_place(const Samples& samples) {
  std::map<std::string, Samples> places;
  for (const Sample& sample : samples) places[sample.place].push_back(sample);
  return places;
}

// Rows of one file that name no cell are taken to be of different ones, unless they repeat a row that names its own.
// Another file is as likely a second run at the same cell.
std::size_t places_among(const Samples& samples) {
  std::set<std::string> named;
  std::set<std::pair<double, std::optional<Seconds>>> named_readings;
  for (const Sample& sample : samples) {
    if (sample.place.empty()) continue;
    named.insert(sample.place);
    named_readings.emplace(sample.luminance, sample.time);
  }
  std::map<std::string, std::size_t> unnamed_by_sheet;
  std::size_t unnamed = 0;
  for (const Sample& sample : samples) {
    if (!sample.place.empty() || named_readings.contains({sample.luminance, sample.time})) continue;
    unnamed = std::max(unnamed, ++unnamed_by_sheet[sample.sheet]);
  }
  return named.size() + unnamed;
}

Seconds longest_pause(const Samples& timed, const PointMethod& method) {
  std::vector<double> intervals_s;
  for (std::size_t i = 1; i < timed.size(); ++i) {
    if (*timed[i].time > *timed[i - 1].time) intervals_s.push_back((*timed[i].time - *timed[i - 1].time).count());
  }
  if (intervals_s.empty()) return method.within;
  return std::max(method.within, std::min(longest_reading, Seconds(uneven_pace_ratio * median(intervals_s))));
}

struct TimedReadings {
  Samples counted;
  Samples late;
  bool slow = false;  // A run has an interval that is longer than the time allowed for its start.
};

// `timed` are of one place, in the order of their rows.
void sort_by_lateness(const Samples& timed, const PointMethod& method, TimedReadings& sorted) {
  const Seconds pause = longest_pause(timed, method);
  std::size_t run = 0;
  Seconds previous{};
  for (const Sample& sample : timed) {
    const Seconds interval = *sample.time - previous;
    previous = *sample.time;
    if (interval < Seconds()) run = 0;
    const bool timely = *sample.time <= method.within;
    const bool follows = run > 0 && run < method.repeats && interval <= pause;
    if (!timely && !follows) {
      run = 0;
      sorted.late.push_back(sample);
      continue;
    }
    ++run;
    sorted.slow = sorted.slow || interval > method.within;
    sorted.counted.push_back(sample);
  }
}

// Two readings of a run cannot begin at one instant, so such rows may be one that was pasted twice.
Samples without_repeated_rows(Samples samples) {
  std::set<std::tuple<std::string, double, Seconds>> seen;
  Samples distinct;
  for (Sample& sample : samples) {
    if (!sample.time || seen.emplace(sample.place, sample.luminance, *sample.time).second) {
      distinct.push_back(std::move(sample));
    }
  }
  return distinct;
}

SampleMean worst_of_places(const Samples& samples, const PointMethod& method, WorseIf worse) {
  const std::map<std::string, Samples> places = by_place(samples);
  if (places.contains("")) return mean_of_worst(samples, method.places * method.repeats, worse);
  std::vector<SampleMean> means;
  means.reserve(places.size());
  for (const auto& place : places) means.push_back(mean_of_worst(place.second, method.repeats, worse));
  return mean_of_means(means);
}

}  // namespace

SampleMean mean_of_worst(Samples samples, std::size_t count, WorseIf worse) {
  // Of two at one figure, a bound is the better.
  const auto merit = [&](const Sample& sample) {
    if (worse == WorseIf::brighter) return std::pair{-sample.most(), sample.is_bound()};
    return std::pair{sample.least(), sample.is_bound()};
  };
  std::ranges::stable_sort(samples, {}, merit);
  samples.resize(std::min(count, samples.size()));
  return mean_of(samples);
}

SampleMean mean_of_means(const std::vector<SampleMean>& means) {
  Samples parts;
  double least = 0;
  for (const SampleMean& mean : means) {
    parts.push_back({.luminance = mean.luminance, .below = mean.below, .colour = mean.colour, .above = mean.above});
    least += mean.least_luminance / static_cast<double>(means.size());
  }
  SampleMean whole = mean_of(parts);
  whole.least_luminance = least;
  return whole;
}

void set_luminance(Finding& finding, const SampleMean& mean, WorseIf worse) {
  finding.value = mean.luminance;
  if (!mean.is_bound()) return;
  if (worse == WorseIf::darker) {
    finding.best_case = mean.most_luminance();
    finding.worst_case = mean.least_luminance;
    return;
  }
  finding.best_case = mean.least_luminance;
  if (mean.above) finding.worst_case = mean.most_luminance();
}

void set_lowest(Finding& finding, const std::vector<SampleMean>& luminances) {
  if (luminances.empty()) return;
  const auto floor_of = [](const SampleMean& mean) { return std::pair{mean.least_luminance, mean.is_bound()}; };
  const SampleMean lowest = std::ranges::min(luminances, {}, floor_of);
  finding.value = std::ranges::min(luminances, {}, &SampleMean::luminance).luminance;
  if (!lowest.is_bound()) return;
  finding.worst_case = lowest.least_luminance;
  finding.best_case = std::ranges::min(luminances, {}, &SampleMean::most_luminance).most_luminance();
}

Doubt doubt_of_repeats(const SampleMean& worst, WorseIf worse, std::string_view pattern) {
  Doubt doubt{worst.most_luminance(), worst.is_bound(),
              fmt::format("the readings of {} disagree, and the worst of them would not pass. Measure it again, and "
                          "keep only the new readings",
                          pattern)};
  if (worse == WorseIf::darker) doubt.value = worst.least_luminance;
  return doubt;
}

SampleMean PointReadings::mean() const {
  std::vector<SampleMean> means;
  for (const auto& place : by_place(counted)) means.push_back(mean_of(place.second));
  return mean_of_means(means);
}

std::size_t PointReadings::distinct_count() const { return without_repeated_rows(counted).size(); }

std::vector<Doubt> PointReadings::worst_choices(WorseIf worse) const {
  std::vector<Samples> choices{possible};
  if (method.repeats > 1) choices.push_back(without_repeated_rows(possible));
  if (!prompt.empty()) choices.push_back(prompt);
  std::vector<Doubt> doubts;
  doubts.reserve(choices.size());
  for (const Samples& choice : choices) {
    doubts.push_back(doubt_of_repeats(worst_of_places(choice, method, worse), worse, possible.at(0).pattern));
  }
  return doubts;
}

void note_late(const Sample& sample, HdrMeasurements& measured) {
  measured.late.push_back(fmt::format("{} ({} after {:.4g} s)", sample.source, sample.pattern, sample.time->count()));
}

void note_untimed(const std::string& pattern, Finding& finding, HdrMeasurements& measured) {
  note_timing(finding, Basis::unknown);
  if (std::ranges::count(measured.untimed, pattern) == 0) measured.untimed.push_back(pattern);
}

PointReadings read_point(const Samples& samples, const std::string& pattern, std::string_view point,
                         const PointMethod& method, Finding& finding, HdrMeasurements& measured) {
  const Samples taken = samples_of(samples, pattern, point);
  if (taken.empty()) {
    keep_first_message(finding.missing, not_measured_text(pattern, point));
    return {};
  }
  TimedReadings timed;
  Samples untimed;
  for (auto& [place, readings] : by_place(taken)) {
    const auto rest =
        std::stable_partition(readings.begin(), readings.end(), [](const Sample& s) { return s.time.has_value(); });
    untimed.insert(untimed.end(), rest, readings.end());
    readings.erase(rest, readings.end());
    sort_by_lateness(readings, method, timed);
  }
  PointReadings read{.counted = timed.counted, .possible = timed.counted, .method = method};
  read.possible.insert(read.possible.end(), untimed.begin(), untimed.end());
  const bool times_suffice = places_among(timed.counted) >= method.places && timed.counted.size() >= method.repeats;
  if (!times_suffice && !untimed.empty()) {
    read.counted = read.possible;
    note_untimed(pattern, finding, measured);
  }
  note_timing(finding, Basis::measured);
  for (const Sample& sample : timed.counted) {
    if (timed.slow && *sample.time <= method.within) read.prompt.push_back(sample);
  }
  const bool lacks_place = places_among(read.counted) < method.places;
  if (lacks_place && !timed.late.empty()) {
    keep_first_message(finding.problem, late_reading(timed.late, 1, method.within, measured));
    note_timing(finding, Basis::contradicted);
    read.counted = read.possible = taken;  // To show what was read.
  } else {
    for (const Sample& sample : timed.late) note_late(sample, measured);
  }
  if (lacks_place) {
    keep_first_message(
        finding.missing,
        fmt::format("{} has a {} reading of one check, and needs one of each centre check. Give each row its "
                    "cell as the point: 9 and 16 are white, 10 and 15 black",
                    pattern, point));
  }
  const std::string problem = first_problem(read.possible);
  keep_first_message(finding.problem, problem);
  if (!problem.empty()) return {};
  return read;
}

}  // namespace screenproof
