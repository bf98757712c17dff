#include "analysis/waveform/flicker/steady_tones.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <opencv2/core.hpp>
#include <optional>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

namespace tone_limits {
constexpr std::size_t most_tones = 24;
constexpr std::size_t most_candidates = 200;
// What comes once a window puts four or more other lines this near each of its own.
constexpr double crowd_reach_hz = 1.25;
constexpr int most_rivals = 2;
// In bins of the whole run, so that a short one still has room for a crowd.
constexpr double least_crowd_reach = 5;
// A cycle slower than this does not come twice in a window.
constexpr double slowest_repeat_hz = 1;
// Of its fundamental. With a weaker harmonic, a slow cycle is a sine.
constexpr double least_harmonic_share = 0.02;
// One window cannot tell closer tones apart by itself, so it must agree with the others.
constexpr double close_pair_hz = 0.45;
// Of the stronger's amplitude, from window to window.
constexpr double most_pair_scatter = 0.15;
// The middle of the band that the eye sees well.
constexpr double well_seen_hz = 40;
}  // namespace tone_limits

// How much a tone can add to the result: by its own weight, or by what a plain window spills of it into the band.
double bearing_of(const SpectralLine& line) {
  const double bins_away =
      std::max(1.0, line.hz - tone_limits::well_seen_hz) * adaptive_sync_cts.flicker.window.count();
  return line.amplitude * std::max(adaptive_sync_cts.flicker_weight(line.hz), 1 / (std::numbers::pi * bins_away));
}

// A sweep's cycle that lasts about as long as a window is a transient to it, though its first harmonics stand alone.
bool has_slow_cycle(const LineSpectrum& spectrum) {
  SpectralLine cycle;
  for (const SpectralLine& peak : spectrum.peaks_between(0, tone_limits::slowest_repeat_hz)) {
    if (peak.amplitude > cycle.amplitude) cycle = peak;
  }
  if (cycle.amplitude == 0) return false;
  const double error_hz = spectrum.resolution_hz() / 2;
  for (const int harmonic : {2, 3}) {
    const double hz = harmonic * cycle.hz;
    for (const SpectralLine& peak : spectrum.peaks_between(hz - error_hz, hz + error_hz)) {
      if (peak.amplitude > tone_limits::least_harmonic_share * cycle.amplitude && spectrum.stands_out(cycle))
        return true;
    }
  }
  return false;
}

// The one that bears most on the result comes first.
std::vector<double> tone_frequencies(const LineSpectrum& spectrum, double rate_hz) {
  double lowest_hz = 0;
  if (has_slow_cycle(spectrum)) lowest_hz = adaptive_sync_cts.flicker.lowest_hz - spectrum.resolution_hz();
  // At half the sample rate, a sine has no samples to fit.
  const std::span<const SpectralLine> peaks =
      spectrum.peaks_between(lowest_hz, rate_hz / 2 - tone_limits::close_pair_hz);
  std::vector<std::pair<double, SpectralLine>> ranked;
  for (const SpectralLine& peak : peaks) ranked.emplace_back(bearing_of(peak), peak);
  std::sort(ranked.begin(), ranked.end(), [](const auto& a, const auto& b) { return a.first > b.first; });
  ranked.resize(std::min(ranked.size(), tone_limits::most_candidates));

  const double reach_hz =
      std::max(tone_limits::crowd_reach_hz, tone_limits::least_crowd_reach * spectrum.resolution_hz());
  std::vector<double> frequencies;
  for (const auto& [bearing, peak] : ranked) {
    if (spectrum.is_side_lobe(peak) || spectrum.rivals_of(peak, reach_hz) > tone_limits::most_rivals) continue;
    frequencies.push_back(peak.hz);
    if (frequencies.size() == tone_limits::most_tones) break;
  }
  return frequencies;
}

// Least squares of a constant, and a cosine and a sine for each tone, in every window.
class ToneFit {
 public:
  // `light` has a row for each window.
  ToneFit(cv::Mat1d light, double rate_hz, std::vector<double> frequencies)
      : light_(std::move(light)),
        frequencies_(std::move(frequencies)),
        waves_(static_cast<int>(2 * frequencies_.size() + 1), light_.cols, 1.0) {
    for (int tone = 0; tone < count(); ++tone) {
      const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * frequencies_[tone] / rate_hz);
      std::complex<double> phase = 1;
      for (int i = 0; i < waves_.cols; ++i, phase *= turn) {
        waves_(2 * tone, i) = phase.real();
        waves_(2 * tone + 1, i) = phase.imag();
      }
    }
    cv::mulTransposed(waves_, normal_, false);
    cv::gemm(waves_, light_, 1, cv::noArray(), 0, projections_, cv::GEMM_2_T);
    solve();
    while (const std::optional<int> tone = unsteady_partner()) leave_out(*tone);
  }

  TonesAndRest split(int window) const {
    cv::Mat1d rest;
    cv::gemm(factors_.col(window), waves_, -1, light_.row(window), 1, rest, cv::GEMM_1_T);
    TonesAndRest parts{.rest = {rest[0], rest[0] + rest.cols}};
    for (int tone = 0; tone < count(); ++tone) {
      if (is_kept(tone)) parts.tones.push_back({frequencies_[tone], amplitude(tone, window)});
    }
    return parts;
  }

 private:
  int count() const { return static_cast<int>(frequencies_.size()); }
  bool is_kept(int tone) const { return frequencies_[tone] > 0; }
  double amplitude(int tone, int window) const {
    return std::hypot(factors_(2 * tone, window), factors_(2 * tone + 1, window));
  }
  void solve() { cv::solve(normal_, projections_, factors_, cv::DECOMP_SVD); }

  void leave_out(int tone) {
    frequencies_[tone] = 0;
    for (const int wave : {2 * tone, 2 * tone + 1}) {
      normal_.row(wave) = 0;
      normal_.col(wave) = 0;
      projections_.row(wave) = 0;
    }
    solve();
  }

  // Two close lines may be one tone that wanders, stops or jumps. Then they trade amplitude from window to window.
  std::optional<int> unsteady_partner() const {
    std::vector<double> means;
    std::vector<double> scatters;
    for (int tone = 0; tone < count(); ++tone) {
      std::vector<double> amplitudes(light_.rows);
      for (int window = 0; window < light_.rows; ++window) amplitudes[window] = amplitude(tone, window);
      means.push_back(mean(amplitudes));
      for (double& value : amplitudes) value -= means.back();
      scatters.push_back(root_mean_square(amplitudes));
    }
    for (int weaker = count() - 1; weaker > 0; --weaker) {
      for (int stronger = 0; stronger < weaker && is_kept(weaker); ++stronger) {
        const bool is_close =
            is_kept(stronger) && std::abs(frequencies_[weaker] - frequencies_[stronger]) < tone_limits::close_pair_hz;
        const double allowed = tone_limits::most_pair_scatter * std::max(means[weaker], means[stronger]);
        if (is_close && std::max(scatters[weaker], scatters[stronger]) > allowed) return weaker;
      }
    }
    return std::nullopt;
  }

  cv::Mat1d light_;
  std::vector<double> frequencies_;  // 0 for a tone that was left out.
  cv::Mat1d waves_;
  cv::Mat1d normal_;
  cv::Mat1d projections_;
  cv::Mat1d factors_;
};

}  // namespace

std::vector<TonesAndRest> split_off_steady_tones(const Trace& light, const std::vector<SampleSpan>& windows) {
  const std::span<const double> values = light.values;
  cv::Mat1d shares(static_cast<int>(windows.size()), static_cast<int>(windows[0].size()), 0.0);
  for (int row = 0; row < shares.rows; ++row) {
    const std::span<const double> window = values.subspan(windows[row].first, windows[row].size());
    const double average = mean(window);
    for (int i = 0; i < shares.cols && average > 0; ++i) shares(row, i) = window[i] / average - 1;
  }
  const LineSpectrum spectrum(values.subspan(windows[0].first, windows.back().end - windows[0].first), light.rate_hz);
  const ToneFit fit(shares, light.rate_hz, tone_frequencies(spectrum, light.rate_hz));
  std::vector<TonesAndRest> parts;
  parts.reserve(windows.size());
  for (int row = 0; row < shares.rows; ++row) parts.push_back(fit.split(row));
  return parts;
}

}  // namespace screenproof
