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

// Energy over time, since a logger may skip readings or write only changes.
double average_watts(const PowerLog& log) {
  if (duration_of(log) <= Seconds()) return mean(log.watts);
  double joules = 0;
  for (std::size_t i = 1; i < log.watts.size(); ++i) {
    joules += (log.watts[i - 1] + log.watts[i]) / 2 * (log.times[i] - log.times[i - 1]).count();
  }
  return joules / duration_of(log).count();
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

// `logs` are of one pattern.
void judge_power_logs(const std::vector<IecPower>& logs, const std::vector<IecPower>& all, BacklightOutcome& outcome) {
  constexpr double widest_ratio = 1.05;  // Well over a meter's error and a warm display's drift.
  const IecQuantity quantity = power_quantity(logs[0].pattern);
  std::vector<double> averages;
  std::vector<std::string> conditions;
  std::string fault;
  for (const IecPower& log : logs) {
    averages.push_back(log.average_watts);
    conditions.push_back(conditions_text(log));
    if (logs.size() > 1) conditions.back().insert(0, log_name(log) + ": ");
    if (fault.empty()) fault = fault_of_log(log, all);
  }
  const auto [lowest, highest] = std::ranges::minmax(logs, {}, &IecPower::average_watts);
  if (fault.empty() && highest.average_watts > widest_ratio * lowest.average_watts) {
    fault = fmt::format("{} gives {:.4g} W, and {} {:.4g} W. Keep the log that is of this pattern", log_name(lowest),
                        lowest.average_watts, log_name(highest), highest.average_watts);
  }
  if (fault.empty()) {
    outcome.add_measured(quantity, mean(averages), join(conditions, "; "));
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
