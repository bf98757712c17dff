#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/power/power_log.hpp"
#include "analysis/io/text/text.hpp"
#include "analysis/photometry/backlight/report.hpp"
#include "analysis/photometry/samples/folder_contents.hpp"

namespace screenproof {
namespace {

constexpr std::string_view log_prefix = "power-";

Seconds duration_of(const PowerLog& log) {
  return log.times.empty() ? Seconds() : log.times.back() - log.times.front();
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

std::string conditions_text(const PowerLog& log, const std::string& pattern, const Samples& samples) {
  std::string text = counted(log.watts.size(), "reading");
  if (duration_of(log) > Seconds()) text += fmt::format(" over {:.0f} s", duration_of(log).count());
  if (!log.volts.empty()) text += fmt::format(", {:.4g} V and {:.4g} A", mean(log.volts), mean(log.amperes));
  if (pattern == "video") return text;
  const std::optional<LayoutSpot> centre = spot_named(PatternSet::iec, pattern, "center");
  const Samples light = centre ? samples_of(samples, pattern, centre->point) : Samples();
  if (light.empty() || !first_problem(light).empty()) return text + "; the luminance was not measured";
  return text + fmt::format(", at {}{:.4g} cd/m2 in the centre", mean_of(light).below ? "below " : "",
                            mean_of(light).luminance);
}

}  // namespace

void report_power(const Path& folder, const Samples& samples, BacklightReport& report) {
  bool has_static = false;
  bool has_video = false;
  for (const Path& path : list_files(folder, false)) {
    const std::string name = canonical_stem(path);
    if (!name.starts_with(log_prefix) || !may_hold_data(path)) continue;
    const std::string pattern = name.substr(log_prefix.size());
    const bool video = pattern == "video";
    const IecQuantity quantity{video ? "power-average" : name, "W", video ? "6.2.2" : "6.2.1"};
    if (report.result.find_check(quantity.id) != nullptr) continue;
    if (!video && (pattern == locator_pattern || accepted_layouts(PatternSet::iec, pattern).empty())) {
      report.add(
          quantity, Status::warn, std::nullopt,
          fmt::format("{} is left out: \"{}\" is neither a pattern nor \"video\"", text_of(path.filename()), pattern));
      continue;
    }
    const PowerLog log = parse_power_log(read_text(path), text_of(path));
    report.result.inputs.push_back(hash_input(path));
    report.result.simulated = report.result.simulated || log.simulated;
    (video ? has_video : has_static) = true;
    if (const double watts = average_watts(log); watts > 0) {
      report.add_measured(quantity, watts, conditions_text(log, pattern, samples));
    } else {
      report.add(quantity, Status::invalid, watts,
                 "a display cannot run on this. Check the meter's wiring, and log it again");
    }
  }
  if (!has_static) report.not_measured.push_back({"power-full-white", "a power meter's log, power-full-white.csv"});
  if (!has_video) report.not_measured.push_back({"power-average", "power-video.csv, logged during IEC 62087's video"});
}

}  // namespace screenproof
