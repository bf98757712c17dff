#include "analysis/waveform/flicker/spectrum.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/flicker/steady_tones.hpp"

namespace screenproof {
namespace {

namespace spectrum_limits {
// Thirty times the highest frequency that counts, so decimating costs it next to nothing.
constexpr double working_rate_hz = 2000;
// The last window may lack one part in this many, as a recorder's twenty seconds may be a few samples short.
constexpr std::size_t shortfalls_per_window = 50;
// A tone at the very end of the band may be measured this far outside it.
constexpr double band_allowance_hz = 0.05;
}  // namespace spectrum_limits

constexpr int bin_count = 131;  // Up to 65 Hz in a window of two seconds.
using WindowBins = std::array<double, bin_count>;

// The peak amplitudes of a plain transform, by Goertzel's recurrence for all bins at once.
WindowBins plain_bins(std::span<const double> values) {
  const auto count = static_cast<double>(values.size());
  WindowBins factor{};
  WindowBins last{};
  WindowBins before{};
  for (int bin = 0; bin < bin_count; ++bin) factor[bin] = 2 * std::cos(2 * std::numbers::pi * bin / count);
  for (const double value : values) {
    for (int bin = 0; bin < bin_count; ++bin) {
      const double next = value + factor[bin] * last[bin] - before[bin];
      before[bin] = last[bin];
      last[bin] = next;
    }
  }
  WindowBins amplitudes{};
  for (int bin = 0; bin < bin_count; ++bin)
    amplitudes[bin] =
        std::abs(std::polar(1.0, 2 * std::numbers::pi * bin / count) * last[bin] - before[bin]) * 2 / count;
  return amplitudes;
}

// The worst that the window has at or nearest to each bin.
std::array<FlickerWindow, bin_count> weighted_bins(const TonesAndRest& window, double bin_hz) {
  const WindowBins rest = plain_bins(window.rest);
  std::array<FlickerWindow, bin_count> bins{};
  for (int bin = 0; bin < bin_count; ++bin) bins[bin] = {weighted_flicker_db(bin * bin_hz, rest[bin]), bin * bin_hz};
  for (const SpectralLine& tone : window.tones) {
    const long bin = std::lround(tone.hz / bin_hz);
    const double level_db = weighted_flicker_db(tone.hz, tone.amplitude);
    if (bin < bin_count && level_db > bins[bin].level_db) bins[bin] = {level_db, tone.hz};
  }
  return bins;
}

bool is_in_flicker_band(double hz) {
  return hz >= adaptive_sync_cts.flicker.lowest_hz - spectrum_limits::band_allowance_hz &&
         hz <= adaptive_sync_cts.flicker.highest_hz + spectrum_limits::band_allowance_hz;
}

}  // namespace

double weighted_flicker_db(double hz, double amplitude) {
  const double ratio = adaptive_sync_cts.flicker_weight(hz) * amplitude / std::numbers::sqrt2;
  if (ratio > 0 && is_in_flicker_band(hz)) return std::max(flicker_floor_db, 20 * std::log10(ratio));
  return flicker_floor_db;
}

double plain_flicker_db(const Trace& light, Seconds window) {
  const std::size_t count = std::max(1L, std::lround(light.time_of(static_cast<double>(light.values.size())) / window));
  const std::size_t length = light.values.size() / count;
  std::vector<double> levels_db;
  for (std::size_t i = 0; i < count; ++i) {
    const std::span<const double> part = std::span(light.values).subspan(i * length, length);
    const double average = mean(part);
    std::vector<double> ripple(part.begin(), part.end());
    for (double& value : ripple) value = value / average - 1;
    const Spectrum bins = fourier_transform(ripple, length);
    double worst_db = flicker_floor_db;
    for (std::size_t bin = 1; bin < bins.size() / 2; ++bin) {
      const double hz = light.rate_hz * static_cast<double>(bin) / static_cast<double>(bins.size());
      if (is_in_flicker_band(hz))
        worst_db = std::max(worst_db, weighted_flicker_db(hz, 2 * std::abs(bins[bin]) / static_cast<double>(length)));
    }
    levels_db.push_back(worst_db);
  }
  return mean(levels_db);
}

FlickerSpectrum flicker_spectrum(const Trace& light) {
  const Trace trace = decimate(light, spectrum_limits::working_rate_hz);
  const std::size_t total = trace.values.size();
  const std::size_t length = std::min(trace.samples_in(adaptive_sync_cts.flicker.window), total);
  const double bin_hz = trace.rate_hz / static_cast<double>(length);
  const std::size_t count = (total + length / spectrum_limits::shortfalls_per_window) / length;
  const std::size_t run_length = std::min(count, adaptive_sync_cts.flicker.repeats);

  FlickerSpectrum spectrum;
  WindowBins summed_db{};
  while (spectrum.windows.size() < count) {
    // The last run reaches back, so that it tells tones apart as finely as the others.
    const std::size_t run_start = std::min(spectrum.windows.size(), count - run_length);
    std::vector<SampleSpan> run;
    for (std::size_t i = run_start; i < run_start + run_length; ++i) {
      const std::size_t first = std::min(i * length, total - length);
      run.push_back({first, first + length});
    }
    const std::vector<TonesAndRest> windows = split_off_steady_tones(trace, run);
    for (std::size_t i = spectrum.windows.size() - run_start; i < run_length; ++i) {
      const std::array<FlickerWindow, bin_count> bins = weighted_bins(windows[i], bin_hz);
      spectrum.windows.push_back(*std::max_element(
          bins.begin(), bins.end(), [](FlickerWindow a, FlickerWindow b) { return a.level_db < b.level_db; }));
      for (int bin = 0; bin < bin_count && run_start == 0; ++bin) summed_db[bin] += bins[bin].level_db;
    }
  }
  for (int bin = 0; bin < bin_count; ++bin) {
    if (is_in_flicker_band(bin * bin_hz))
      spectrum.weighted_db.push_back({bin * bin_hz, summed_db[bin] / static_cast<double>(run_length)});
  }
  return spectrum;
}

}  // namespace screenproof
