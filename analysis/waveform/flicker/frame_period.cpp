#include "analysis/waveform/flicker/frame_period.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

namespace mark_limits {
// About 19 Hz: below any display's range.
constexpr Milliseconds longest_frame{52};
// 625 Hz. Anything faster is taken for a backlight's PWM.
constexpr Milliseconds shortest_frame{1.6};
// Of the local swing, each side of its middle, so that noise does not mark one frame twice.
constexpr double hysteresis = 0.15;
// Of a frame's length. A sweep changes it by less from one frame to the next.
constexpr double neighbour_tolerance = 0.12;
// Of the time. Noise alone makes trusted frames by chance, but not for most of a recording.
constexpr double least_coverage = 0.55;
// Of the lowest rate. A smaller range is no sweep.
constexpr double least_variation = 0.05;
// The range must also stand this far above the error in timing one frame.
constexpr double variation_over_scatter = 5;
// Of the time at each end of the range, left out so that a few wrong frames do not widen it.
constexpr double outer_share = 0.1;
}  // namespace mark_limits

// The times at which the light falls through the lower part of its local swing, having been in the upper part.
std::vector<double> mark_times(std::span<const double> light, const Trace& timing) {
  constexpr std::size_t reach = 3;  // Blocks each way, which together outlast the longest frame.
  const std::size_t block = timing.samples_in(mark_limits::longest_frame / (2 * reach));
  std::vector<double> times;
  bool armed = false;
  for (std::size_t first = 1; first < light.size(); first += block) {
    const std::size_t from = first - std::min(first, reach * block);
    const std::span<const double> around = light.subspan(from, std::min((2 * reach + 1) * block, light.size() - from));
    const auto [lowest, highest] = std::minmax_element(around.begin(), around.end());
    const double lower = std::lerp(*lowest, *highest, 0.5 - mark_limits::hysteresis);
    const double upper = std::lerp(*lowest, *highest, 0.5 + mark_limits::hysteresis);
    for (std::size_t i = first; i < std::min(first + block, light.size()); ++i) {
      if (light[i] > upper) armed = true;
      if (!armed || light[i] >= lower) continue;
      armed = false;
      double back = 0;
      if (light[i - 1] > lower) back = (lower - light[i]) / (light[i - 1] - light[i]);
      times.push_back(timing.time_of(static_cast<double>(i) - back).count());
    }
  }
  return times;
}

struct TimedMarks {
  FramePeriods periods;
  double coverage = 0;  // The share of the time that the trusted frames fill.
};

// The rate below which this share of the time is spent.
double rate_at_share(std::vector<Point> rates, double share) {
  std::sort(rates.begin(), rates.end(), [](Point a, Point b) { return a.y < b.y; });
  double total = 0;
  for (const Point& rate : rates) total += 1 / rate.y;
  double passed = 0;
  for (const Point& rate : rates) {
    passed += 1 / rate.y;
    if (passed >= share * total) return rate.y;
  }
  return rates.back().y;
}

// A frame is trusted if both its neighbours last about as long. Marks that noise adds or hides seldom do that.
TimedMarks read_marks(const std::vector<double>& times, Seconds duration) {
  TimedMarks reading;
  std::vector<double> scatter;
  for (std::size_t i = 3; i < times.size(); ++i) {
    const double period = times[i - 1] - times[i - 2];
    const double to_next = std::abs((times[i] - times[i - 1]) / period - 1);
    const double to_last = std::abs((times[i - 2] - times[i - 3]) / period - 1);
    if (std::max(to_next, to_last) > mark_limits::neighbour_tolerance) continue;
    if (Seconds(period) < mark_limits::shortest_frame || Seconds(period) > mark_limits::longest_frame) continue;
    reading.periods.rates.push_back({times[i - 2], 1 / period});
    reading.coverage += period / duration.count();
    scatter.push_back(to_next);
  }
  if (reading.coverage < mark_limits::least_coverage) return {};
  FramePeriods& periods = reading.periods;
  periods.lowest_hz = rate_at_share(periods.rates, mark_limits::outer_share);
  periods.highest_hz = rate_at_share(periods.rates, 1 - mark_limits::outer_share);
  const double variation = periods.highest_hz / periods.lowest_hz - 1;
  const bool varies =
      variation > std::max(mark_limits::least_variation, mark_limits::variation_over_scatter * median(scatter));
  periods.finding = FramePeriods::Finding::fixed;
  if (varies) periods.finding = FramePeriods::Finding::varies;
  return reading;
}

}  // namespace

std::string_view name_of(FramePeriods::Finding finding) {
  if (finding == FramePeriods::Finding::varies) return "varies";
  if (finding == FramePeriods::Finding::fixed) return "fixed";
  return "not visible";
}

FramePeriods find_frame_periods(const Trace& light) {
  // Narrow dips show with little smoothing; a faint sawtooth under noise or PWM needs much.
  TimedMarks best;
  for (const double smoothing_ms : {0.0, 0.5, 1.0, 2.0, 4.0, 6.0}) {
    const std::size_t width = light.samples_in(Milliseconds(smoothing_ms));
    const std::vector<double> smooth = moving_average(moving_average(light.values, width), width);
    TimedMarks reading = read_marks(mark_times(smooth, light), light.time_of(static_cast<double>(smooth.size())));
    // A steady backlight or mains ripple may lie over frames that vary, so variation outranks steadiness.
    if (std::pair(reading.periods.finding, reading.coverage) > std::pair(best.periods.finding, best.coverage)) {
      best = std::move(reading);
    }
  }
  return best.periods;
}

}  // namespace screenproof
