#include "analysis/waveform/flicker/recorder_share.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"

namespace screenproof {
namespace {

namespace share_limits {
// The eye's weight is 1 here.
constexpr double unweighted_hz = 10;
// Of white noise: the worst weighted bin of a window, over the RMS of the bins.
constexpr double worst_over_usual_bin = 2.1;
// A reading this near the noise's own says nothing of the display.
constexpr double noise_margin_db = 2;
// Just above the band, where white noise is as strong as within it.
constexpr double floor_from_hz = 70;
constexpr double floor_to_hz = 95;
// The median amplitude of a noisy bin over its RMS, and a Hann window's bandwidth in bins.
constexpr double median_over_rms = 0.8326;
constexpr double hann_bandwidth = 1.5;
// The mains keep this near their frequency.
constexpr double mains_tolerance_hz = 0.2;
// Of the mean. Crosstalk from another channel is fainter.
constexpr double faintest_display_ripple = 3e-5;
// A sweep's cycle may be slower, but not all its harmonics.
constexpr double fastest_drift_hz = 1;
}  // namespace share_limits

// What the noise alone would read. PWM inflates the estimate from the samples, and brief dips that from the spectrum.
double white_noise_db(const Trace& light, const LineSpectrum& lines) {
  const Seconds window = adaptive_sync_cts.flicker.window;
  const double from_samples =
      2 * sample_noise(light.values) / mean(light.values) / std::sqrt(static_cast<double>(light.samples_in(window)));
  std::vector<double> floor;
  for (double hz = share_limits::floor_from_hz; hz < share_limits::floor_to_hz; hz += lines.resolution_hz())
    floor.push_back(lines.amplitude_at(hz));
  const double from_spectrum = median(floor) / share_limits::median_over_rms /
                               std::sqrt(share_limits::hann_bandwidth * lines.resolution_hz() * window.count());
  return weighted_flicker_db(share_limits::unweighted_hz,
                             share_limits::worst_over_usual_bin * std::min(from_samples, from_spectrum));
}

// Only a pattern at 25 or 50 Hz, or one whose rate the name does not give, can ripple at 50 Hz by itself.
bool may_be_hum(const FlickerMeasurement& measured) {
  if (std::abs(measured.frequency_hz - 50) > share_limits::mains_tolerance_hz) return false;
  return std::ranges::any_of(adaptive_sync_cts.jitter.rates, [&](const VideoRate& rate) {
    return rate.name == measured.name.mandate() && rate.whole_hz % 25 != 0;
  });
}

}  // namespace

std::string recorder_share_problem(const Waveform& waveform, const Trace& light, const LineSpectrum& lines,
                                   const FlickerMeasurement& measured) {
  const auto& test = adaptive_sync_cts.flicker;
  const double level = mean(light.values);
  const double step = undithered_step(waveform.samples, waveform.samples, level) / level;
  // A ripple of half a step may leave no trace, or swing a whole one.
  if (weighted_flicker_db(share_limits::unweighted_hz, step / 2) > test.five_positions_db &&
      measured.level_db < weighted_flicker_db(share_limits::unweighted_hz, step)) {
    return fmt::format(
        "one step of the recorder is {:.2g}% of the light, and the signal rests on one or two of them, so flicker can "
        "hide between. Narrow the input range or raise the probe's gain, or use the recorder's high-resolution mode",
        100 * step);
  }
  if (measured.level_db <= test.limit_db) return {};
  if (const double noise_db = white_noise_db(light, lines);
      measured.level_db < noise_db + share_limits::noise_margin_db) {
    return fmt::format(
        "it reads {:.1f} dB, but its noise alone would read {:.1f} dB. Raise the probe's gain or the sample rate, and "
        "record again",
        measured.level_db, noise_db);
  }
  if (!may_be_hum(measured)) return {};
  return fmt::format(
      "it reads {:.1f} dB at 50 Hz, which is the mains' frequency and not this pattern's. Shut out the room's light, "
      "check the probe's earth, turn Adaptive-Sync on, and record again",
      measured.level_db);
}

bool shows_a_display(const LineSpectrum& lines, const FlickerMeasurement& measured) {
  if (measured.frames.finding == FramePeriods::Finding::varies) return true;
  const auto flickers = [](const FlickerWindow& window) {
    return window.level_db > adaptive_sync_cts.flicker.five_positions_db;
  };
  if (std::ranges::any_of(measured.spectrum.windows, flickers)) return true;
  const bool has_marks = std::ranges::any_of(measured.frame_signs.ripples, [](const FrameSigns::Ripple& ripple) {
    return ripple.shape != FrameSigns::Ripple::Shape::smooth;
  });
  const auto is_mains = [](double hz, double mains_hz) {
    return std::abs(std::remainder(hz, mains_hz)) <= share_limits::mains_tolerance_hz * hz / mains_hz;
  };
  return has_marks || std::ranges::any_of(lines.peaks(), [&](const SpectralLine& line) {
           return line.hz >= share_limits::fastest_drift_hz &&
                  line.amplitude >= share_limits::faintest_display_ripple && !is_mains(line.hz, 50) &&
                  !is_mains(line.hz, 60) && lines.stands_out(line) && !lines.is_side_lobe(line);
         });
}

}  // namespace screenproof
