#include "analysis/waveform/iec/perceived_light.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"

namespace screenproof {
namespace {

namespace weighting_limits {
// Far above any frequency that the eye follows.
constexpr double working_rate_hz = 1000;
// Anything slower is drift.
constexpr double slowest_flicker_hz = 0.4;
// At each end, and well within the margin.
constexpr Seconds fade{0.1};
// Left out at each end, where the fade and the filter's ringing show.
constexpr Seconds margin{0.25};
}  // namespace weighting_limits

// Between bins, by a parabola through the strongest and its neighbours.
double strongest_bin(const Spectrum& spectrum, double lowest_bin) {
  const auto half = spectrum.begin() + static_cast<std::ptrdiff_t>(spectrum.size() / 2);
  const auto peak = std::max_element(spectrum.begin() + std::lround(std::max(1.0, lowest_bin)), half,
                                     [](auto a, auto b) { return std::norm(a) < std::norm(b); });
  const double below = std::abs(peak[-1]);
  const double above = std::abs(peak[1]);
  const double bend = 2 * std::abs(*peak) - below - above;
  auto bin = static_cast<double>(peak - spectrum.begin());
  if (bend > 0) bin += std::clamp((above - below) / bend, -1.0, 1.0) / 2;
  return bin;
}

}  // namespace

PerceivedLight perceived_light(const Trace& light) {
  PerceivedLight perceived{.trace = decimate(light, weighting_limits::working_rate_hz)};
  std::vector<double>& values = perceived.trace.values;
  const double average = mean(values);
  for (double& value : values) value -= average;
  // A ripple that stopped abruptly at the ends would spread into the frequencies that count.
  const std::size_t faded = std::min(perceived.trace.samples_in(weighting_limits::fade), values.size() / 2);
  for (std::size_t i = 0; i < faded; ++i) {
    const double gain =
        std::pow(std::sin(std::numbers::pi / 2 * static_cast<double>(i) / static_cast<double>(faded)), 2);
    values[i] *= gain;
    values[values.size() - 1 - i] *= gain;
  }

  Spectrum spectrum = fourier_transform(values, 3 * values.size());
  const double bin_hz = perceived.trace.rate_hz / static_cast<double>(spectrum.size());
  for (std::size_t bin = 0; bin < spectrum.size(); ++bin) {
    spectrum[bin] *=
        iec_2016::temporal_contrast_sensitivity(bin_hz * static_cast<double>(std::min(bin, spectrum.size() - bin)));
  }
  perceived.main_frequency_hz = bin_hz * strongest_bin(spectrum, weighting_limits::slowest_flicker_hz / bin_hz);
  const std::vector<double> weighted = inverse_fourier_transform(spectrum);
  for (std::size_t i = 0; i < values.size(); ++i) values[i] = average + weighted[i];
  return perceived;
}

FlickerModulation flicker_modulation(const Trace& light) {
  FlickerModulation modulation{.light = perceived_light(light), .average = mean(light.values)};
  std::vector<double>& values = modulation.light.trace.values;
  const auto trimmed = static_cast<std::ptrdiff_t>(modulation.light.trace.samples_in(weighting_limits::margin));
  values = {values.begin() + trimmed, values.end() - trimmed};
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  modulation.lowest = *lowest;
  modulation.highest = *highest;
  return modulation;
}

}  // namespace screenproof
