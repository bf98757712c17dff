#include "analysis/photometry/backlight/power.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/power/power_log.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

constexpr std::string_view log_prefix = "power-";
constexpr std::string_view video_log = "video";

Seconds duration_of(const PowerLog& log) {
  if (log.times.empty()) return {};
  return log.times.back() - log.times.front();
}

// Without those of no length.
std::vector<double> intervals_s_of(const PowerLog& log) {
  std::vector<double> intervals_s;
  for (std::size_t i = 1; i < log.times.size(); ++i) {
    if (log.times[i] > log.times[i - 1]) intervals_s.push_back((log.times[i] - log.times[i - 1]).count());
  }
  return intervals_s;
}

// A logger that is faster than its clock gives many rows one time. One that writes only changes repeats a time too, but
// holds its power in between.
bool outruns_its_clock(const PowerLog& log) {
  constexpr double least_repeated_share = 0.1;
  std::size_t repeated = 0;
  bool changes_between_times = false;
  for (std::size_t i = 1; i < log.times.size(); ++i) {
    if (log.times[i] == log.times[i - 1]) {
      ++repeated;
    } else if (log.watts[i] != log.watts[i - 1]) {
      changes_between_times = true;
    }
  }
  // Steps have two rows to a time, never more.
  const bool has_crowded_time = 2 * repeated > log.times.size();
  return (changes_between_times || has_crowded_time) &&
         static_cast<double>(repeated) >= least_repeated_share * static_cast<double>(log.times.size());
}

// Rows with one time share the clock's tick evenly.
std::vector<Seconds> times_within_ticks(const PowerLog& log) {
  std::vector<Seconds> times = log.times;
  const Seconds tick(std::ranges::min(intervals_s_of(log)));
  for (std::size_t first = 0, end = 0; first < times.size(); first = end) {
    while (end < times.size() && log.times[end] == log.times[first]) ++end;
    for (std::size_t i = first; i < end; ++i)
      times[i] += tick * static_cast<double>(i - first) / static_cast<double>(end - first);
  }
  return times;
}

// Energy over time, since a logger may skip readings or write only changes.
double average_watts(const PowerLog& log) {
  if (duration_of(log) <= Seconds()) return mean(log.watts);
  std::vector<Seconds> times = log.times;
  if (outruns_its_clock(log)) times = times_within_ticks(log);
  double joules = 0;
  for (std::size_t i = 1; i < log.watts.size(); ++i) {
    joules += (log.watts[i - 1] + log.watts[i]) / 2 * (times[i] - times[i - 1]).count();
  }
  return joules / (times.back() - times.front()).count();
}

Seconds longest_gap_in(const PowerLog& log) {
  constexpr double least_over_usual = 10;
  constexpr double least_share = 0.05;  // Of the log: a shorter gap cannot move the average by much.
  const std::vector<double> intervals_s = intervals_s_of(log);
  if (intervals_s.empty()) return {};
  const Seconds longest(std::ranges::max(intervals_s));
  if (longest.count() < least_over_usual * median(intervals_s) || longest < least_share * duration_of(log)) return {};
  return longest;
}

IecQuantity power_quantity(const std::string& pattern) {
  if (pattern == video_log) return {"power-average", "W", "6.2.2"};
  return {std::string(log_prefix) + pattern, "W", "6.2.1"};
}

std::optional<SampleMean> light_at_centre(const Samples& samples, const std::string& pattern) {
  const std::optional<LayoutSpot> centre = known_spot(PatternSet::iec, pattern, "center");
  if (!centre) return std::nullopt;
  const Samples light = samples_of(samples, pattern, centre->point);
  if (light.empty() || !first_problem(light).empty()) return std::nullopt;
  return mean_of(light);
}

IecPower measure_power_log(const Path& path, const std::string& name, const Samples& samples) {
  const std::optional<std::string> still = known_pattern(PatternSet::iec, name);
  const bool is_still = still && *still != locator_pattern;
  std::string pattern = still.value_or(name);
  if (without_repeat_number(name) == video_log) pattern = video_log;
  IecPower power{.pattern = pattern, .path = path};
  if (!is_still && pattern != video_log) return power;
  const PowerLog log = parse_power_log(read_text(path), text_of(path));
  power.file = hash_input(path);
  power.simulated = log.simulated;
  power.average_watts = average_watts(log);
  power.unreadable_lines = log.unreadable_lines;
  power.readings = log.watts.size();
  power.duration = duration_of(log);
  power.longest_gap = longest_gap_in(log);
  power.lacks_power_factor = log.lacks_power_factor;
  if (!log.volts.empty()) {
    power.mean_volts = mean(log.volts);
    power.mean_amperes = mean(log.amperes);
  }
  if (is_still) power.centre = light_at_centre(samples, pattern);
  return power;
}

std::string conditions_text(const IecPower& power) {
  std::string text = counted(power.readings, "reading");
  if (power.duration > Seconds()) text += fmt::format(" over {:.0f} s", power.duration.count());
  if (power.mean_volts) text += fmt::format(", {:.4g} V and {:.4g} A", *power.mean_volts, *power.mean_amperes);
  if (power.pattern == video_log) return text;
  if (!power.centre) return text + "; the luminance was not measured";
  text += ", at ";
  if (power.centre->below) text += "below ";
  if (power.centre->above) text += "above ";
  return text + fmt::format("{:.4g} cd/m2 in the centre", power.centre->luminance);
}

std::string log_name(const IecPower& power) { return text_of(power.path.filename()); }

// Empty if the log can be trusted. `all` are the folder's logs.
std::string fault_of_log(const IecPower& power, const std::vector<IecPower>& all) {
  if (!power.unreadable_lines.empty()) {
    return fmt::format(
        "{} has {} without a number, first on line {}, so its average is not known. Mend it, or log again",
        log_name(power), counted(power.unreadable_lines.size(), "row"), power.unreadable_lines[0]);
  }
  if (!(power.average_watts > 0)) return "a display cannot run on this. Check the meter's wiring, and log it again";
  for (const IecPower& other : all) {
    // A steady meter may log the same rows for two stills. A video's power is never a still's.
    const bool needs_own_log = (other.pattern == video_log) != (power.pattern == video_log);
    if (!needs_own_log || !other.file || other.file->sha256 != power.file->sha256) continue;
    return fmt::format("{} and {} are the same log. Log each anew", log_name(power), log_name(other));
  }
  return "";
}

// What may make the average wrong, though an honest log can look the same. Empty if nothing does.
std::string caution_about_log(const IecPower& power) {
  constexpr double lowest_mains_volts = 90;
  if (power.lacks_power_factor && power.mean_volts >= lowest_mains_volts) {
    return fmt::format(
        "{} gives only volts and amperes. On the mains their product is more than the power: log watts, "
        "or the power factor as PF",
        log_name(power));
  }
  if (power.pattern != video_log || power.longest_gap <= Seconds()) return "";
  return fmt::format(
      "{} has no reading for {:.0f} s, over which the power is interpolated. Log again, unless the "
      "meter writes only changes",
      log_name(power), power.longest_gap.count());
}

// `logs` are of one pattern.
void judge_power_logs(const std::vector<IecPower>& logs, const std::vector<IecPower>& all, BacklightOutcome& outcome) {
  constexpr double widest_ratio = 1.05;  // Well over a meter's error and a warm display's drift.
  const IecQuantity quantity = power_quantity(logs[0].pattern);
  std::vector<double> averages;
  std::vector<std::string> conditions;
  std::string fault;
  Status status = Status::measured;
  for (const IecPower& log : logs) {
    averages.push_back(log.average_watts);
    conditions.push_back(conditions_text(log));
    if (logs.size() > 1) conditions.back().insert(0, log_name(log) + ": ");
    if (fault.empty()) fault = fault_of_log(log, all);
    if (std::string caution = caution_about_log(log); !caution.empty()) {
      conditions.push_back(std::move(caution));
      status = Status::warn;
    }
  }
  const auto [lowest, highest] = std::ranges::minmax(logs, {}, &IecPower::average_watts);
  if (fault.empty() && highest.average_watts > widest_ratio * lowest.average_watts) {
    fault = fmt::format("{} gives {:.4g} W, and {} {:.4g} W. Keep the log that is of this pattern", log_name(lowest),
                        lowest.average_watts, log_name(highest), highest.average_watts);
  }
  if (fault.empty()) {
    outcome.add(quantity, status, mean(averages), join(conditions, "; "));
  } else {
    outcome.add(quantity, Status::invalid, mean(averages), std::move(fault));
  }
}

void warn_of_stray_log(const IecPower& log, BacklightOutcome& outcome) {
  IecQuantity quantity = power_quantity(log.pattern);
  if (quantity.id == power_quantity(std::string(video_log)).id) quantity.id += "-file";
  outcome.add(quantity, Status::warn, std::nullopt,
              fmt::format("{} is left out: \"{}\" is neither a pattern nor \"video\"", log_name(log), log.pattern));
}

}  // namespace

std::vector<IecPower> measure_iec_power(const Path& folder, const Samples& samples) {
  std::vector<IecPower> measured;
  for (const Path& path : list_files(folder, false)) {
    const std::string name = canonical_stem(path);
    if (!name.starts_with(log_prefix) || !may_hold_data(path)) continue;
    measured.push_back(measure_power_log(path, name.substr(log_prefix.size()), samples));
  }
  return measured;
}

void judge_iec_power(const std::vector<IecPower>& measured, BacklightOutcome& outcome) {
  bool has_still = false;
  bool has_video = false;
  std::set<std::string> judged;
  for (const IecPower& power : measured) {
    if (!judged.insert(power.pattern).second) continue;
    if (!power.file) {
      warn_of_stray_log(power, outcome);
      continue;
    }
    has_video = has_video || power.pattern == video_log;
    has_still = has_still || power.pattern != video_log;
    std::vector<IecPower> logs = measured;
    std::erase_if(logs, [&](const IecPower& other) { return other.pattern != power.pattern; });
    judge_power_logs(logs, measured, outcome);
  }
  if (!has_still) outcome.not_measured.push_back({"power-full-white", "a power meter's log, power-full-white.csv"});
  if (!has_video) outcome.not_measured.push_back({"power-average", "power-video.csv, logged during IEC 62087's video"});
}

}  // namespace screenproof
