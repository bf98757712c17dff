#include "analysis/waveform/signal/line_spectrum.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {
namespace {

namespace line_limits {
// Points to a bin. A parabola through three of them then finds a line to a thousandth of a bin.
constexpr std::size_t padding = 3;
// In bins. Anything slower cannot be told from the mean.
constexpr double slowest_line = 2;
// In bins. Further out, the window's side lobes are more than 100 dB down.
constexpr double side_lobe_reach = 40;
// In bins: the window's noise bandwidth.
constexpr double line_width = 1.5;
// Over the median of the noise, whose own peaks reach four times that.
constexpr double least_prominence = 10;
// In bins, each way.
constexpr double noise_reach = 100;
constexpr double least_rival_share = 0.25;
// A tone that wanders a little makes peaks this near its own.
constexpr double wander_hz = 0.25;
}  // namespace line_limits

}  // namespace

LineSpectrum::LineSpectrum(std::span<const double> light, double rate_hz)
    : rate_hz_(rate_hz), resolution_hz_(rate_hz / static_cast<double>(light.size())) {
  const double average = mean(light);
  const auto count = static_cast<double>(light.size());
  std::vector<double> windowed(light.size());
  for (std::size_t i = 0; i < light.size(); ++i) {
    const double hann = 1 - std::cos(2 * std::numbers::pi * (static_cast<double>(i) + 0.5) / count);
    windowed[i] = (light[i] / average - 1) * hann * 2 / count;
  }
  const Spectrum spectrum = fourier_transform(windowed, line_limits::padding * light.size());
  step_hz_ = rate_hz / static_cast<double>(spectrum.size());
  amplitudes_.resize(spectrum.size() / 2 + 1);
  for (std::size_t i = 0; i < amplitudes_.size(); ++i) amplitudes_[i] = std::sqrt(std::norm(spectrum[i]));

  for (std::size_t i = 1; i + 1 < amplitudes_.size(); ++i) {
    const double below = amplitudes_[i - 1];
    const double here = amplitudes_[i];
    const double above = amplitudes_[i + 1];
    const bool is_peak = here > below && here >= above;
    if (!is_peak) continue;
    const double offset = (above - below) / (2 * here - below - above) / 2;
    const double hz = (static_cast<double>(i) + offset) * step_hz_;
    if (hz > line_limits::slowest_line * resolution_hz_) peaks_.push_back({hz, here + (above - below) * offset / 4});
  }
}

std::span<const SpectralLine> LineSpectrum::peaks_between(double lowest_hz, double highest_hz) const {
  const auto is_below = [](const SpectralLine& peak, double hz) { return peak.hz < hz; };
  const auto first = std::lower_bound(peaks_.begin(), peaks_.end(), lowest_hz, is_below);
  return {first, std::lower_bound(first, peaks_.end(), highest_hz, is_below)};
}

std::span<const double> LineSpectrum::amplitudes_between(double lowest_hz, double highest_hz) const {
  const auto index_of = [&](double hz) {
    return static_cast<std::size_t>(
        std::clamp(std::round(hz / step_hz_), 0.0, static_cast<double>(amplitudes_.size() - 1)));
  };
  return std::span(amplitudes_).subspan(index_of(lowest_hz), index_of(highest_hz) - index_of(lowest_hz) + 1);
}

double LineSpectrum::folded_hz(double hz) const { return std::abs(std::remainder(hz, rate_hz_)); }

double LineSpectrum::amplitude_at(double hz) const { return amplitudes_between(folded_hz(hz), folded_hz(hz))[0]; }

double LineSpectrum::power_between(double lowest_hz, double highest_hz) const {
  double sum = 0;
  for (const double amplitude : amplitudes_between(lowest_hz, highest_hz)) sum += amplitude * amplitude;
  return sum * step_hz_ / (line_limits::line_width * resolution_hz_);
}

bool LineSpectrum::is_side_lobe(const SpectralLine& peak) const {
  const double reach_hz = line_limits::side_lobe_reach * resolution_hz_;
  const std::span<const SpectralLine> around = peaks_between(peak.hz - reach_hz, peak.hz + reach_hz);
  return std::any_of(around.begin(), around.end(), [&](const SpectralLine& other) {
    const double bins = std::max(std::abs(other.hz - peak.hz) / resolution_hz_, line_limits::line_width);
    const double lobe = other.amplitude / (std::numbers::pi * bins * (bins * bins - 1));
    // The lobes of two lines may add.
    return other.amplitude > peak.amplitude && 2 * lobe > peak.amplitude;
  });
}

bool LineSpectrum::stands_out(const SpectralLine& peak) const {
  const double reach_hz = line_limits::noise_reach * resolution_hz_;
  const std::span<const double> around = amplitudes_between(peak.hz - reach_hz, peak.hz + reach_hz);
  return peak.amplitude > line_limits::least_prominence * median({around.begin(), around.end()});
}

int LineSpectrum::rivals_of(const SpectralLine& peak, double reach_hz) const {
  int rivals = 0;
  for (const SpectralLine& other : peaks_between(peak.hz - reach_hz, peak.hz + reach_hz)) {
    const bool is_apart = std::abs(other.hz - peak.hz) > line_limits::wander_hz;
    if (is_apart && other.amplitude > line_limits::least_rival_share * peak.amplitude) ++rivals;
  }
  return rivals;
}

}  // namespace screenproof
