#include "analysis/waveform/signal/probe_doubts.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"

namespace screenproof {
namespace {

namespace doubt_limits {
// A recorder's offset is usually under the first, and seldom over the second.
constexpr double usual_offset_volts = 0.01;
constexpr double largest_offset_volts = 0.05;
// Rms over the mean. An offset is never steadier than the first; a display's visible ripple is rarely over the second.
constexpr double steadiest_offset = 0.003;
constexpr double implausible_ripple = 0.02;
// Leaves the ripple that the eye follows, and takes out PWM.
constexpr Milliseconds ripple_smoothing{8};
// Noise that changes most samples does not rest this long by chance.
constexpr Seconds shortest_stall{0.2};
constexpr double least_restless_share = 0.5;
// Of the time. An OLED's dips fill more.
constexpr double peak_share = 0.005;
// Of the level, and against the deepest dips.
constexpr double least_peak = 0.01;
constexpr double peak_over_dip = 5;
// Above this, the level between the peaks is a strobe's darkness.
constexpr double highest_peak = 10;
// Once a frame, at the slowest.
constexpr double fewest_peaks_per_second = 20;
}  // namespace doubt_limits

std::optional<double> volts_per_unit(const Waveform& waveform) {
  if (waveform.is_luminance()) return std::nullopt;
  if (waveform.unit.empty()) return 1;
  return unit_factor(waveform.unit, "V");
}

double relative_deviation(std::vector<double> values) {
  const double average = mean(values);
  for (double& value : values) value -= average;
  return root_mean_square(values) / average;
}

}  // namespace

std::string faint_level_problem(const Waveform& waveform, const Trace& light, double dark) {
  const std::optional<double> scale = volts_per_unit(waveform);
  const double level = mean(light.values);
  if (!scale || level * *scale >= doubt_limits::largest_offset_volts) return {};
  const bool is_wild =
      relative_deviation(moving_average(light.values, light.samples_in(doubt_limits::ripple_smoothing))) >
      doubt_limits::implausible_ripple;
  const bool is_tiny = level * *scale < doubt_limits::usual_offset_volts;
  // A dark level takes the offset out, unless that has drifted since.
  bool may_be_offset = is_tiny && is_wild;
  if (dark == 0)
    may_be_offset = is_wild || (is_tiny && relative_deviation(light.values) > doubt_limits::steadiest_offset);
  if (!may_be_offset) return {};
  return fmt::format(
      "the signal has no DC level beyond {:.2g}{}, which a recorder's own offset could explain. Set the input to DC "
      "coupling (most sound cards cannot), check that the probe sees the screen, raise its gain, and record again",
      level, waveform.unit.empty() ? "" : " " + waveform.unit);
}

std::string stalled_recorder_problem(const Waveform& waveform) {
  const std::vector<float>& samples = waveform.samples;
  const double shortest = doubt_limits::shortest_stall.count() * waveform.sample_rate_hz;
  SampleSpan longest;
  double restless_samples = 0;
  double changes = 0;
  for (std::size_t first = 0, end = 0; first < samples.size(); first = end) {
    while (end < samples.size() && samples[end] == samples[first]) ++end;
    if (end - first > longest.size()) longest = {first, end};
    if (static_cast<double>(end - first) >= shortest) continue;
    restless_samples += static_cast<double>(end - first);
    ++changes;
  }
  // A signal without noise is restless only on its edges.
  const bool is_noisy =
      restless_samples >= waveform.sample_rate_hz && changes >= doubt_limits::least_restless_share * restless_samples;
  if (static_cast<double>(longest.size()) < shortest || !is_noisy) return {};
  return fmt::format(
      "the signal holds one value for {:.2g} s from {:.3g} s on, though it is noisy elsewhere: the recorder stalled or "
      "filled a gap. Record again in one piece",
      static_cast<double>(longest.size()) / waveform.sample_rate_hz,
      static_cast<double>(longest.first) / waveform.sample_rate_hz);
}

std::string zero_filled_problem(const Waveform& waveform, double level) {
  const std::vector<float>& samples = waveform.samples;
  std::size_t gaps = 0;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    // Light that goes out passes through the values between, and has noise there.
    if (samples[i] != 0 && std::abs(samples[i]) < level / 2) return {};
    if (samples[i] == 0 && (i == 0 || samples[i - 1] != 0)) ++gaps;
  }
  if (gaps == 0 || static_cast<double>(gaps) >= doubt_limits::fewest_peaks_per_second * waveform.duration().count())
    return {};
  return fmt::format(
      "the signal jumps to exactly zero and back {}, as when a recorder fills in lost samples. Record again in one "
      "piece. "
      "If the screen visibly blinks, the display is at fault",
      counted(gaps, "time"));
}

std::string upside_down_problem(const Trace& light) {
  const double level = median(light.values);
  const double peak = quantile(light.values, 1 - doubt_limits::peak_share) - level;
  const double dip = level - quantile(light.values, doubt_limits::peak_share);
  if (peak < doubt_limits::least_peak * level || peak < doubt_limits::peak_over_dip * dip ||
      peak > doubt_limits::highest_peak * level) {
    return {};
  }
  double peaks = 0;
  double samples_in_peaks = 0;
  for (std::size_t i = 1; i < light.values.size(); ++i) {
    if (light.values[i] <= level + peak / 2) continue;
    ++samples_in_peaks;
    if (light.values[i - 1] <= level + peak / 2) ++peaks;
  }
  // An OLED's dip is over by then; the pulses of a backlight last longer.
  constexpr Milliseconds longest_peak{1.5};
  const double seconds = light.time_of(static_cast<double>(light.values.size())).count();
  if (peaks < doubt_limits::fewest_peaks_per_second * seconds ||
      samples_in_peaks > peaks * static_cast<double>(light.samples_in(longest_peak))) {
    return {};
  }
  return "the signal has brief peaks where a panel has dips, so the probe's output may fall with light. Record the "
         "covered probe, and give that as its dark level or subtract it";
}

}  // namespace screenproof
