#include "analysis/photometry/backlight/conditions.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/strings.hpp"
#include "analysis/photometry/samples/instrument_settings.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"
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
  // An upper bound stays one, and a lower one is not used.
  if (!sample.problem.empty() || sample.is_bound()) return;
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

IecWarmUp measure_iec_warm_up(const Samples& samples) {
  IecWarmUp measured;
  measured.inputs.add(samples, "warm-up", "center", IecInputs::Need::luminance);
  if (!measured.inputs.usable()) return measured;
  std::string previous_sheet;
  for (const Sample& sample : samples_of(samples, "warm-up")) {
    if (!sample.time) {
      ++measured.untimed_readings;
      continue;
    }
    const bool follows_in_sheet = sample.sheet == previous_sheet && !measured.readings.empty();
    if (follows_in_sheet && *sample.time < measured.readings.back().time) {
      measured.inputs.problem = sample.source + ": the time runs backwards. Keep one run of the warm-up, in order";
      return measured;
    }
    previous_sheet = sample.sheet;
    measured.readings.push_back({*sample.time, sample.luminance});
  }
  std::ranges::stable_sort(measured.readings, {}, &TimedLuminance::time);
  measured.variation_percent = warm_up_variation_percent(measured.readings);
  return measured;
}

void judge_iec_warm_up(const IecWarmUp& measured, BacklightOutcome& outcome) {
  const IecQuantity quantity{"warm-up", "% per 5 min", "5.3"};
  if (!outcome.accepts(quantity, measured.inputs, "readings of warm-up (full white) with time_s")) return;
  const std::optional<double>& variation = measured.variation_percent;
  if (!variation) {
    outcome.add(quantity, Status::incomplete, std::nullopt,
                "needs at least five readings with time_s, over at least five minutes");
    return;
  }
  Check& check = outcome.add(quantity, Status::measured, variation,
                             fmt::format("after {:.0f} minutes", minutes_in(measured.readings.back().time)));
  check.limit = iec_2016::warm_up_variation_percent;
  if (!Limit{Limit::Rule::at_most, *check.limit}.is_met_by(*variation)) {
    check.status = Status::invalid;
    check.message = "the luminance was still drifting. Let the display warm up longer, and measure again";
  } else if (measured.untimed_readings > 0) {
    check.status = Status::incomplete;
    check.message = fmt::format("{} without time_s could show a drift. Give every one its time",
                                counted(measured.untimed_readings, "reading"));
  } else if (measured.readings.back().time < iec_2016::warm_up_duration) {
    check.status = Status::warn;
    check.message += ", where the standard recommends 15";
  }
}

std::vector<Figure> iec_warm_up_figures(const IecWarmUp& measured) {
  if (!measured.variation_percent) return {};
  return {warm_up_figure(measured.readings)};
}

IecDarkRoom measure_iec_dark_room(const Samples& samples) {
  IecDarkRoom measured;
  const Samples taken = samples_of(samples, "dark-room");
  measured.reads_zero = !taken.empty() && std::ranges::all_of(taken, [](const Sample& s) { return s.most() <= 0; });
  measured.inputs.add(samples, "dark-room", "center", IecInputs::Need::luminance_or_bound);
  if (measured.reads_zero || !measured.inputs.usable()) return measured;
  const SampleMean& background = measured.inputs.means[0];
  if (background.luminance >= iec_2016::dark_room_luminance && !background.below) measured.excess = background;
  return measured;
}

Samples without_background(Samples samples, const IecDarkRoom& room) {
  if (!room.excess) return samples;
  for (Sample& sample : samples) subtract(*room.excess, sample);
  return samples;
}

void judge_iec_dark_room(const IecDarkRoom& measured, BacklightOutcome& outcome) {
  const IecQuantity quantity{"dark-room", "cd/m2", "5.4"};
  if (measured.reads_zero) {
    outcome.add(quantity, Status::warn, std::nullopt,
                "too dark for the instrument. The report must state its lower limit: give " +
                    name_of(instrument_floor_setting));
    return;
  }
  if (!outcome.accepts(quantity, measured.inputs, "dark-room: the screen, switched off")) return;
  const SampleMean& background = measured.inputs.means[0];
  Check& check = outcome.add(quantity, Status::measured, background.luminance, "");
  check.limit = iec_2016::dark_room_luminance;
  if (background.luminance >= iec_2016::dark_room_luminance) check.status = Status::warn;
  if (background.below) check.message = "below this, the least that the instrument resolves";
  if (measured.excess) check.message = "the room is too bright, so this background is subtracted from every result";
}

}  // namespace screenproof
