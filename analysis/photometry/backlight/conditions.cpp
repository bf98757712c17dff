#include "analysis/standards/iec_61747/conditions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/photometry/backlight/report.hpp"
#include "analysis/photometry/backlight/warm_up.hpp"
#include "analysis/standards/limit.hpp"

namespace screenproof {
namespace {

double minutes_in(Seconds time) { return time / std::chrono::minutes(1); }

Figure warm_up_figure(const std::vector<TimedLuminance>& readings) {
  constexpr std::size_t most_points = 1000;
  Series series{.name = "full white", .style = Series::Style::line_and_dots};
  for (std::size_t i = 0; i < readings.size(); i += readings.size() / most_points + 1) {
    series.points.push_back({minutes_in(readings[i].time), readings[i].luminance});
  }
  return {
      .id = "warm-up-curve",
      .title = "Warm-up",
      .caption = "The display is warm once its white changes by no more than 1% in five minutes.",
      .content = Plot{.x = {.label = "minutes"}, .y = {.label = "luminance (cd/m2)"}, .series = {std::move(series)}}};
}

void subtract(const SampleMean& background, Sample& sample) {
  // An upper bound stays one.
  if (!sample.problem.empty() || sample.below) return;
  if (sample.luminance <= background.luminance) {
    sample.problem = "is no brighter than the room's reflection. Darken the room, and measure again";
    return;
  }
  if (sample.colour) {
    const Xyz whole = to_xyz(*sample.colour, sample.luminance);
    const Xyz room = to_xyz(background.colour.value_or(d65_white), background.luminance);
    sample.colour = to_chromaticity({whole.x - room.x, whole.y - room.y, whole.z - room.z});
  }
  sample.luminance -= background.luminance;
}

}  // namespace

std::optional<double> warm_up_variation_percent(const std::vector<TimedLuminance>& readings) {
  // A reading that is due at five minutes is never exactly on time.
  constexpr Seconds lateness{10};
  if (readings.size() < iec_2016::warm_up_readings) return std::nullopt;
  auto first = readings.end() - iec_2016::warm_up_readings;
  const auto spans_period = [&] { return readings.back().time - first->time >= iec_2016::warm_up_period - lateness; };
  while (!spans_period() && first != readings.begin()) --first;
  if (!spans_period()) return std::nullopt;
  const auto [lowest, highest] = std::minmax_element(
      first, readings.end(), [](const auto& a, const auto& b) { return a.luminance < b.luminance; });
  const auto change = [&](const TimedLuminance& a, const TimedLuminance& b) {
    const double periods = std::max(1.0, std::abs((b.time - a.time) / iec_2016::warm_up_period));
    return 100 * std::abs(b.luminance - a.luminance) / readings.back().luminance / periods;
  };
  double worst = change(*lowest, *highest);
  for (auto reading = first; reading + 1 != readings.end(); ++reading)
    worst = std::max(worst, change(*reading, *(reading + 1)));
  return worst;
}

void report_warm_up(const Samples& samples, BacklightReport& report) {
  const IecQuantity quantity{"warm-up", "% per 5 min", "5.3"};
  IecInputs inputs;
  inputs.add(samples, "warm-up", "center", IecInputs::Need::luminance);
  if (!report.accepts(quantity, inputs, "readings of warm-up (full white) with time_s")) return;
  std::vector<TimedLuminance> readings;
  for (const Sample& sample : samples_of(samples, "warm-up")) {
    if (sample.time) readings.push_back({*sample.time, sample.luminance});
  }
  std::stable_sort(readings.begin(), readings.end(), [](const auto& a, const auto& b) { return a.time < b.time; });
  const std::optional<double> variation = warm_up_variation_percent(readings);
  if (!variation) {
    report.add(quantity, Status::incomplete, std::nullopt,
               "needs at least five readings with time_s, over at least five minutes");
    return;
  }
  Check& check = report.add(quantity, Status::measured, variation,
                            fmt::format("after {:.0f} minutes", minutes_in(readings.back().time)));
  check.limit = iec_2016::warm_up_variation_percent;
  if (!Limit{Limit::Rule::at_most, *check.limit}.is_met_by(*variation)) {
    check.status = Status::invalid;
    check.message = "the luminance was still drifting. Let the display warm up longer, and measure again";
  } else if (readings.back().time < iec_2016::warm_up_duration) {
    check.status = Status::warn;
    check.message += ", where the standard recommends 15";
  }
  report.result.figures.push_back(warm_up_figure(readings));
}

void report_dark_room(Samples& samples, BacklightReport& report) {
  const IecQuantity quantity{"dark-room", "cd/m2", "5.4"};
  const Samples taken = samples_of(samples, "dark-room");
  // Zero is what a good meter shows in a good room, and nothing is divided by it.
  if (!taken.empty() && std::all_of(taken.begin(), taken.end(), [](const Sample& s) { return s.luminance <= 0; })) {
    report.add(quantity, Status::warn, std::nullopt,
               "too dark for the instrument. The report must state its lower limit: give --black-floor");
    return;
  }
  IecInputs inputs;
  inputs.add(samples, "dark-room", "center", IecInputs::Need::luminance_or_bound);
  if (!report.accepts(quantity, inputs, "dark-room: the screen, switched off")) return;
  const SampleMean background = inputs.means[0];
  Check& check = report.add(quantity, Status::measured, background.luminance,
                            background.below ? "below this, the least that the instrument resolves" : "");
  check.limit = iec_2016::dark_room_luminance;
  if (background.luminance < iec_2016::dark_room_luminance) return;
  check.status = Status::warn;
  if (background.below) return;
  check.message = "the room is too bright, so this background is subtracted from every result";
  for (Sample& sample : samples) subtract(background, sample);
}

}  // namespace screenproof
