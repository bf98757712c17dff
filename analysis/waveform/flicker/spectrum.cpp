#include "analysis/waveform/flicker/spectrum.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

namespace spectrum_limits {
// Thirty times the highest frequency that counts, so decimating costs it next to nothing.
constexpr double working_rate_hz = 2000;
// The last window may lack one part in this many, as a recorder's twenty seconds may be a few samples short.
constexpr std::size_t shortfalls_per_window = 50;
}  // namespace spectrum_limits

constexpr int flat_top_reach = 4;      // In bins.
constexpr int highest_peak_bin = 132;  // 66 Hz in a window of two seconds: just past the highest that counts.
constexpr int bin_count = highest_peak_bin + flat_top_reach + 1;

// The plain transform of one window, relative to its mean. Cosine windows are then sums of neighbouring bins.
class WindowBins {
 public:
  explicit WindowBins(std::span<const double> light) {
    const double average = mean(light);
    const auto count = static_cast<double>(light.size());
    // Goertzel's recurrence, for all bins at once.
    std::array<double, bin_count> factor{};
    std::array<double, bin_count> last{};
    std::array<double, bin_count> before{};
    for (int bin = 0; bin < bin_count; ++bin) factor[bin] = 2 * std::cos(2 * std::numbers::pi * bin / count);
    for (const double value : light) {
      for (int bin = 0; bin < bin_count; ++bin) {
        const double next = value - average + factor[bin] * last[bin] - before[bin];
        before[bin] = last[bin];
        last[bin] = next;
      }
    }
    for (int bin = 0; bin < bin_count && average > 0; ++bin) {
      const std::complex<double> sum = std::polar(1.0, 2 * std::numbers::pi * bin / count) * last[bin] - before[bin];
      bins_[bin] = sum * (std::numbers::sqrt2 / count / average);
    }
  }

  // Each gives the RMS amplitude over the mean.
  double hann(int bin) const { return windowed(bin, std::array{1.0, -1.0}); }
  double flat_top(int bin) const { return windowed(bin, std::array{1.0, -1.932617, 1.286133, -0.387695, 0.032227}); }

 private:
  double windowed(int bin, std::span<const double> cosines) const {
    std::complex<double> sum = bins_[bin];
    for (int term = 1; term < static_cast<int>(cosines.size()); ++term) {
      // A real signal's negative frequencies mirror its positive ones.
      std::complex<double> below = bins_[std::abs(bin - term)];
      if (bin < term) below = std::conj(below);
      sum += cosines[term] / 2 * (below + bins_[bin + term]);
    }
    return std::abs(sum);
  }

  std::array<std::complex<double>, bin_count> bins_{};
};

struct SpectralPeak {
  int bin = 0;
  double offset = 0;  // From the bin's centre, in bins.
  double amplitude = 0;
};

std::vector<SpectralPeak> hann_peaks(const WindowBins& bins) {
  std::vector<SpectralPeak> peaks;
  for (int bin = 2; bin + flat_top_reach < bin_count; ++bin) {
    const double below = bins.hann(bin - 1);
    const double here = bins.hann(bin);
    const double above = bins.hann(bin + 1);
    if (here <= below || here < above) continue;
    const double offset = 2 * (above - below) / (below + 2 * here + above);
    const double angle = std::numbers::pi * offset;
    // What the Hann window passes of a tone that far from the bin's centre.
    double response = 1;
    if (std::abs(angle) >= 1e-6) response = std::sin(angle) / angle / (1 - offset * offset);
    peaks.push_back({bin, offset, here / response});
  }
  return peaks;
}

double decibels(double ratio) {
  if (ratio > 0) return std::max(flicker_floor_db, 20 * std::log10(ratio));
  return flicker_floor_db;
}

FlickerWindow worst_peak(const WindowBins& bins, double bin_hz) {
  const std::vector<SpectralPeak> peaks = hann_peaks(bins);
  FlickerWindow worst;
  for (const SpectralPeak& peak : peaks) {
    const double hz = (peak.bin + peak.offset) * bin_hz;
    if (hz < adaptive_sync_cts.flicker.lowest_hz - bin_hz / 2 || hz > adaptive_sync_cts.flicker.highest_hz) continue;
    const bool overshadowed = std::any_of(peaks.begin(), peaks.end(), [&](const SpectralPeak& other) {
      return std::abs(other.bin - peak.bin) <= flat_top_reach && other.amplitude > peak.amplitude;
    });
    double amplitude = peak.amplitude;
    if (!overshadowed) amplitude = bins.flat_top(peak.bin);
    const double level_db = decibels(adaptive_sync_cts.flicker_weight(hz) * amplitude);
    if (level_db > worst.level_db) worst = {level_db, hz};
  }
  return worst;
}

}  // namespace

FlickerSpectrum flicker_spectrum(const Trace& light) {
  const Trace trace = decimate(light, spectrum_limits::working_rate_hz);
  const std::size_t total = trace.values.size();
  const std::size_t length = std::min(trace.samples_in(adaptive_sync_cts.flicker.window), total);
  const double bin_hz = trace.rate_hz / static_cast<double>(length);

  const std::size_t count = (total + length / spectrum_limits::shortfalls_per_window) / length;

  FlickerSpectrum spectrum;
  std::array<double, bin_count> power{};
  for (std::size_t i = 0; i < count; ++i) {
    const WindowBins bins(std::span(trace.values).subspan(std::min(i * length, total - length), length));
    spectrum.windows.push_back(worst_peak(bins, bin_hz));
    for (int bin = 0; bin + 1 < bin_count && i < adaptive_sync_cts.flicker.repeats; ++bin)
      power[bin] += std::pow(bins.hann(bin), 2);
  }
  for (int bin = 0; bin + 1 < bin_count; ++bin) {
    const double hz = bin * bin_hz;
    const double amplitude =
        std::sqrt(power[bin] / static_cast<double>(std::min(count, adaptive_sync_cts.flicker.repeats)));
    if (hz >= adaptive_sync_cts.flicker.lowest_hz - bin_hz / 2 &&
        hz <= adaptive_sync_cts.flicker.highest_hz + bin_hz / 2) {
      spectrum.weighted_db.push_back({hz, decibels(adaptive_sync_cts.flicker_weight(hz) * amplitude)});
    }
  }
  return spectrum;
}

}  // namespace screenproof
