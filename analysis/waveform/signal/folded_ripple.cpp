#include "analysis/waveform/signal/folded_ripple.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"

namespace screenproof {
namespace {

namespace fold_limits {
// Enough to place the hundredth harmonic, at a few hundredths of a second's work.
constexpr std::size_t most_samples = 1 << 18;
// Anything slower is the picture changing, not a ripple.
constexpr double slowest_line_hz = 3;
// Frames and PWM are faster, and the harmonics of anything slower fade before they fold.
constexpr double slowest_ripple_hz = 40;
// Brief pulses have harmonics nearly as strong as their fundamental, which is the lowest of them.
constexpr double fundamental_share = 0.95;
// Of full-depth PWM, later harmonics are under -60 dB.
constexpr int highest_harmonic = 1000;
// In bins: the error of a weak line's frequency, and of the ripple's, which each harmonic multiplies.
constexpr double line_error = 0.3;
constexpr double ripple_error = 0.002;
// A beat may be this much stronger than the upper quartile of the harmonics before it. Half of those may be missing.
constexpr double most_over_earlier = 2;
// From here on, the harmonics before it are lost in the noise, and those of a square wave stand in for them.
constexpr int faint_harmonic = 300;
}  // namespace fold_limits

namespace switching_limits {
// Of the time, at each level. A stumble or a frame's dip is briefer.
constexpr double least_share = 0.05;
// Of the time, between the levels. A sine spends a third there.
constexpr double most_between = 0.25;
// No gray screen swings this far, whatever the shape.
constexpr double depth_of_any_shape = 0.8;
// Nor this far, more slowly than its frames come.
constexpr double depth_of_any_slow_shape = 0.6;
// The cycle of a sweep is no faster, and a bad display may follow it by less than the next.
constexpr double fastest_sweep_hz = 2.5;
constexpr double depth_beyond_sweeps = 0.6;
// Of a cycle's length.
constexpr double most_scatter = 0.1;
// From here up, a backlight may really strobe once a frame.
constexpr double slowest_strobe_hz = 47;
}  // namespace switching_limits

constexpr const char* beat_remedy =
    "Record at a higher sample rate that is no near multiple of the PWM's, or put a low-pass filter after the probe";

std::vector<double> first_samples_above(const Waveform& waveform, double dark) {
  std::vector<double> light(std::min(waveform.samples.size(), fold_limits::most_samples));
  for (std::size_t i = 0; i < light.size(); ++i) light[i] = waveform.samples[i] - dark;
  if (mean(light) < 0) {
    for (double& value : light) value = -value;
  }
  return light;
}

std::optional<SpectralLine> fast_ripple_in(const LineSpectrum& spectrum, double sample_rate_hz) {
  const std::span<const SpectralLine> peaks = spectrum.peaks_between(fold_limits::slowest_line_hz, sample_rate_hz);
  double strongest = 0;
  for (const SpectralLine& peak : peaks) strongest = std::max(strongest, peak.amplitude);
  const auto first = std::find_if(peaks.begin(), peaks.end(), [&](const SpectralLine& peak) {
    return peak.amplitude >= fold_limits::fundamental_share * strongest;
  });
  if (first == peaks.end() || first->hz < fold_limits::slowest_ripple_hz || !spectrum.stands_out(*first))
    return std::nullopt;
  return *first;
}

}  // namespace

FoldedRipple::FoldedRipple(const Waveform& waveform, double dark)
    : spectrum_(first_samples_above(waveform, dark), waveform.sample_rate_hz),
      sample_rate_hz_(waveform.sample_rate_hz),
      ripple_(fast_ripple_in(spectrum_, waveform.sample_rate_hz)) {}

bool FoldedRipple::explains(const SpectralLine& line) const {
  if (!ripple_ || line.amplitude > ripple_->amplitude / fold_limits::fundamental_share) return false;
  const auto lands_on_line = [&](int harmonic) {
    const double error_hz =
        spectrum_.resolution_hz() * (fold_limits::line_error + fold_limits::ripple_error * harmonic);
    return std::abs(spectrum_.folded_hz(harmonic * ripple_->hz) - line.hz) <= error_hz;
  };
  int harmonic = 1;
  while (harmonic <= fold_limits::highest_harmonic && !lands_on_line(harmonic)) ++harmonic;
  if (harmonic > fold_limits::highest_harmonic || harmonic * ripple_->hz < sample_rate_hz_ / 2) return false;
  const bool is_faint = line.amplitude <= fold_limits::most_over_earlier * ripple_->amplitude / harmonic;
  if (harmonic >= fold_limits::faint_harmonic && is_faint) return true;
  std::vector<double> earlier{0};
  for (int other = std::max(2, harmonic / 2); other <= harmonic + 2; ++other) {
    if (!lands_on_line(other)) earlier.push_back(spectrum_.amplitude_at(other * ripple_->hz));
  }
  return line.amplitude <= fold_limits::most_over_earlier * quantile(std::move(earlier), 0.75);
}

std::string FoldedRipple::advice(const SpectralLine& line) const {
  return fmt::format(
      "the ripple at {:.1f} Hz may be only a beat of the sample rate, {:.6g} Hz, with the light's pulses, which show "
      "at {:.5g} Hz. {}",
      line.hz, sample_rate_hz_, ripple_.value_or(line).hz, beat_remedy);
}

std::string slow_switching_problem(const Trace& light, double least_depth) {
  const double low = quantile(light.values, switching_limits::least_share);
  const double high = quantile(light.values, 1 - switching_limits::least_share);
  const double depth = 1 - low / high;
  if (!(depth >= least_depth)) return {};
  std::vector<double> cycles;
  std::optional<std::size_t> last_fall;
  double between = 0;
  bool is_high = false;
  for (std::size_t i = 0; i < light.values.size(); ++i) {
    const double height = (light.values[i] - low) / (high - low);
    if (height > 0.25 && height < 0.75) ++between;
    if (height >= 0.75) is_high = true;
    if (height > 0.25 || !is_high) continue;
    is_high = false;
    if (last_fall) cycles.push_back(static_cast<double>(i - *last_fall));
    last_fall = i;
  }
  if (cycles.size() < 2) return {};
  const double hz = light.rate_hz / mean(cycles);
  const bool has_two_levels = between <= switching_limits::most_between * static_cast<double>(light.values.size());
  const bool is_even = robust_deviation(cycles) <= switching_limits::most_scatter * median(cycles) + 1;
  const bool may_be_strobe = hz >= switching_limits::slowest_strobe_hz && video_rate_near(hz);
  const bool may_be_sweep = hz <= switching_limits::fastest_sweep_hz && depth < switching_limits::depth_beyond_sweeps;
  if (hz > adaptive_sync_cts.flicker.highest_hz || !is_even || may_be_strobe || may_be_sweep) return {};
  double deepest_swing = switching_limits::depth_of_any_shape;
  if (hz < switching_limits::slowest_strobe_hz) deepest_swing = switching_limits::depth_of_any_slow_shape;
  if (!has_two_levels && depth < deepest_swing) return {};
  return fmt::format(
      "the light seems to fall by {:.0f}% {:.3g} times a second, as PWM does when it beats with the sample rate. {}. "
      "If the screen visibly blinks like that, the display is at fault",
      100 * std::min(depth, 1.0), hz, beat_remedy);
}

}  // namespace screenproof
