#include "analysis/photometry/backlight/power.hpp"

#include <fmt/core.h>

#include <algorithm>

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

IecPower measure_power_log(const Path& path, const std::string& pattern, const Samples& samples) {
  IecPower power{.pattern = pattern, .path = path};
  const bool is_still = pattern != locator_pattern && !layouts_accepted_for(PatternSet::iec, pattern).empty();
  if (!is_still && pattern != video_log) return power;
  const PowerLog log = parse_power_log(read_text(path), text_of(path));
  power.file = hash_input(path);
  power.simulated = log.simulated;
  power.average_watts = average_watts(log);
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
  return text + fmt::format("{:.4g} cd/m2 in the centre", power.centre->luminance);
}

}  // namespace

std::vector<IecPower> measure_iec_power(const Path& folder, const Samples& samples) {
  std::vector<IecPower> measured;
  for (const Path& path : list_files(folder, false)) {
    const std::string name = canonical_stem(path);
    if (!name.starts_with(log_prefix) || !may_hold_data(path)) continue;
    const std::string pattern = name.substr(log_prefix.size());
    const auto gives_same_result = [&](const IecPower& other) {
      return power_quantity(other.pattern).id == power_quantity(pattern).id;
    };
    if (std::ranges::none_of(measured, gives_same_result))
      measured.push_back(measure_power_log(path, pattern, samples));
  }
  return measured;
}

void judge_iec_power(const std::vector<IecPower>& measured, BacklightOutcome& outcome) {
  bool has_still = false;
  bool has_video = false;
  for (const IecPower& power : measured) {
    const IecQuantity quantity = power_quantity(power.pattern);
    if (!power.file) {
      outcome.add(quantity, Status::warn, std::nullopt,
                  fmt::format("{} is left out: \"{}\" is neither a pattern nor \"video\"",
                              text_of(power.path.filename()), power.pattern));
      continue;
    }
    has_video = has_video || power.pattern == video_log;
    has_still = has_still || power.pattern != video_log;
    if (power.average_watts > 0) {
      outcome.add_measured(quantity, power.average_watts, conditions_text(power));
    } else {
      outcome.add(quantity, Status::invalid, power.average_watts,
                  "a display cannot run on this. Check the meter's wiring, and log it again");
    }
  }
  if (!has_still) outcome.not_measured.push_back({"power-full-white", "a power meter's log, power-full-white.csv"});
  if (!has_video) outcome.not_measured.push_back({"power-average", "power-video.csv, logged during IEC 62087's video"});
}

}  // namespace screenproof
