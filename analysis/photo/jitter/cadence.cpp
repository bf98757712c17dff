#include "analysis/photo/jitter/cadence.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"

namespace screenproof {
namespace {

constexpr std::array common_refresh_rates_hz{30.0,  40.0,  48.0,  50.0,  60.0,  72.0,  75.0,  85.0,
                                             90.0,  100.0, 120.0, 144.0, 160.0, 165.0, 170.0, 175.0,
                                             180.0, 200.0, 240.0, 280.0, 360.0, 480.0};

// With more uncertainty than these, a pull-down of a few milliseconds might go, or could well go, unseen.
constexpr Milliseconds doubtful_uncertainty{1.2};
constexpr Milliseconds useless_uncertainty{2.5};

struct PhotoCadence {
  std::size_t zones_off = 0;
  double deciding_error_ms = 0;  // The third largest.
  double uncertainty_ms = 0;
};

PhotoCadence summary_of(const FrameDurations& durations, const VideoRate& rate) {
  PhotoCadence cadence;
  std::vector<double> errors_ms(zones_allowed_over_limit + 1);
  std::vector<double> uncertainties_ms{0};
  for (const auto& duration : durations) {
    if (!duration) continue;
    cadence.zones_off += is_surely_off(*duration, rate) ? 1 : 0;
    errors_ms.push_back(std::abs((duration->value - rate.frame_duration()).count()));
    uncertainties_ms.push_back(duration->uncertainty.count());
  }
  std::sort(errors_ms.rbegin(), errors_ms.rend());
  cadence.deciding_error_ms = errors_ms[zones_allowed_over_limit];
  cadence.uncertainty_ms = median(uncertainties_ms);
  return cadence;
}

std::string cause_of(const FrameDurations& durations, const VideoRate& rate) {
  if (const std::optional<double> refresh_hz = fixed_refresh_hz(durations, rate)) {
    const double ticks = *refresh_hz / rate.hz();
    const bool is_three_two = std::abs(ticks - 2.5) < 0.01;
    const std::string pattern = is_three_two ? "3:2 pull-down"
                                : ticks < 1
                                    ? "skipped frames"
                                    : fmt::format("frames of {} and {} refreshes", std::floor(ticks), std::ceil(ticks));
    return fmt::format("{}: the display seems fixed at {} Hz{}. Check that variable refresh is on", pattern,
                       *refresh_hz, ticks > 6 ? ", or its backlight flickers at that rate" : "");
  }
  const bool drops = std::count_if(durations.begin(), durations.end(), [&](const auto& duration) {
                       return duration && duration->value < 0.2 * rate.frame_duration();
                     }) > 1;
  return drops ? "some frames are dropped" : "frame times are irregular";
}

}  // namespace

bool is_surely_off(const FrameDuration& duration, const VideoRate& rate) {
  return std::chrono::abs(duration.value - rate.frame_duration()) > frame_jitter_tolerance + duration.uncertainty;
}

std::optional<double> fixed_refresh_hz(const FrameDurations& durations, const VideoRate& rate) {
  // The ticks must explain most of the unevenness, allowing for a tone curve's gain.
  constexpr double most_unexplained = 0.3;
  const double nominal_ms = rate.frame_duration().count();
  std::vector<double> errors_ms;
  for (const auto& duration : durations) {
    if (duration) errors_ms.push_back(duration->value.count() - nominal_ms);
  }
  std::sort(errors_ms.begin(), errors_ms.end());
  std::optional<double> best;
  double least_misfit = most_unexplained * root_mean_square(errors_ms);
  for (const double refresh_hz : common_refresh_rates_hz) {
    const double ticks = refresh_hz / rate.hz();
    const double short_frames = (std::ceil(ticks) - ticks) * static_cast<double>(errors_ms.size());
    std::vector<double> misfits;
    for (std::size_t i = 0; i < errors_ms.size(); ++i) {
      const double whole_ticks = static_cast<double>(i) + 0.5 < short_frames ? std::floor(ticks) : std::ceil(ticks);
      misfits.push_back(std::abs(errors_ms[i] - (1000 * whole_ticks / refresh_hz - nominal_ms)));
    }
    std::sort(misfits.begin(), misfits.end());
    misfits.resize(misfits.size() - std::min<std::size_t>(misfits.size(), zones_allowed_over_limit));
    const bool makes_uneven_frames = std::min(short_frames, static_cast<double>(errors_ms.size()) - short_frames) > 2.5;
    if (!makes_uneven_frames || !(root_mean_square(misfits) < least_misfit)) continue;
    least_misfit = root_mean_square(misfits);
    best = refresh_hz;
  }
  return best;
}

Check cadence_check(const std::array<FrameDurations, 2>& photos, const VideoRate& rate, bool tone_curve_unknown) {
  const std::array summaries{summary_of(photos[0], rate), summary_of(photos[1], rate)};
  const auto severity = [&](std::size_t photo) {
    return std::pair(summaries[photo].zones_off, summaries[photo].deciding_error_ms);
  };
  const std::size_t worse = severity(1) > severity(0) ? 1 : 0;
  const PhotoCadence& cadence = summaries[worse];
  const Milliseconds uncertainty(std::max(summaries[0].uncertainty_ms, summaries[1].uncertainty_ms));
  Check check{
      .id = "cadence",
      .status = Status::pass,
      .value = round_to(cadence.deciding_error_ms, 2),
      .limit = frame_jitter_tolerance.count(),
      .unit = "ms",
      .clause = adaptive_sync_clause("Table 2-1"),
      .message = fmt::format("frames last {:.2f} ms, within the limit as far as ±{:.2f} ms of uncertainty can show",
                             rate.frame_duration().count(), uncertainty.count())};
  if (cadence.zones_off > zones_allowed_over_limit) {
    check.status = Status::fail;
    check.message = fmt::format("{} of photo {} are beyond the limit by more than their uncertainty (±{:.2f} ms); {}",
                                counted(cadence.zones_off, "frame"), worse == 0 ? "A" : "B", cadence.uncertainty_ms,
                                cause_of(photos[worse], rate));
  } else if (uncertainty > doubtful_uncertainty) {
    check.status = uncertainty > useless_uncertainty ? Status::invalid : Status::warn;
    check.message = fmt::format(
        "mura, blur or noise leaves frame durations uncertain by ±{:.1f} ms, which could hide a pull-down. "
        "Add --flat with a photo of plain gray, or retake both as RAW with less blur",
        uncertainty.count());
  }
  if (tone_curve_unknown)
    check.message += ". The milliseconds are approximate, since the camera's tone curve is unknown";
  return check;
}

}  // namespace screenproof
