#include "analysis/waveform/gray_to_gray/gray_polarity.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/waveform/steps/polarity.hpp"

namespace screenproof {
namespace {

namespace upright_limits {
// Fewer may fit some gamma either way up.
constexpr std::ptrdiff_t fewest_levels_to_fit = 5;
// Only for saying where black would lie.
constexpr double usual_gamma = 2.2;
// Of the brightest level. Black is at zero within this, which allows for another gamma.
constexpr double black_at_zero = 0.15;
}  // namespace upright_limits

void turn_recording_over(GrayRecording& recording) {
  turn_over(recording.trace);
  recording.polarity = opposite_of(recording.polarity);
  recording.holds = find_holds(recording.trace);
}

void turn_continuous_ones_over(std::vector<GrayRecording>& recordings) {
  for (GrayRecording& recording : recordings) {
    if (recording.takes.empty()) turn_recording_over(recording);
  }
}

bool fits_a_gamma(const GraySteps& found) {
  const auto is_known = [](const std::optional<double>& level) { return level.has_value(); };
  return found.problem.empty() && fit_gamma(found.levels) &&
         std::ranges::count_if(found.levels, is_known) >= upright_limits::fewest_levels_to_fit;
}

bool puts_black_at_zero(const GrayLevels& levels) {
  std::vector<Point> known;
  for (std::size_t i = 0; i < levels.size(); ++i) {
    if (levels[i])
      known.push_back(
          {gray_luminance(adaptive_sync_cts.gray_to_gray.codes[i], upright_limits::usual_gamma), *levels[i]});
  }
  if (known.size() < 2) return false;
  const Point dark = known.front();
  const Point bright = known.back();
  const double black = dark.y - dark.x * (bright.y - dark.y) / (bright.x - dark.x);
  return std::abs(black) <= upright_limits::black_at_zero * bright.y;
}

}  // namespace

UprightGraySteps find_upright_gray_steps(std::vector<GrayRecording>& recordings, bool calibrated) {
  // One probe made them all, though an offset may put a file of dark levels wholly below zero.
  if (std::ranges::count(recordings, ProbePolarity::normal, &GrayRecording::polarity) > 0) {
    for (GrayRecording& recording : recordings) {
      if (recording.polarity == ProbePolarity::inverted && recording.takes.empty()) turn_recording_over(recording);
    }
  }
  UprightGraySteps upright{find_gray_steps(recordings, calibrated)};
  const GrayRecording& first = recordings[0];
  const bool has_only_takes = std::ranges::none_of(recordings, [](const auto& one) { return one.takes.empty(); });
  bool is_shown = has_only_takes || fits_a_gamma(upright.found);
  if (!is_shown && !calibrated) {
    turn_continuous_ones_over(recordings);
    GraySteps turned = find_gray_steps(recordings, calibrated);
    is_shown = fits_a_gamma(turned);
    if (is_shown) {
      upright.found = std::move(turned);
    } else {
      turn_continuous_ones_over(recordings);
    }
  }
  if (is_shown) {
    upright.polarity = polarity_premise(first.polarity, Basis::measured, "as the gray levels show");
    if (first.stated_polarity.value_or(first.polarity) != first.polarity) {
      upright.polarity->basis = Basis::contradicted;
      upright.found = {.problem = polarity_contradiction(first.polarity)};
    }
  } else if (!upright.found.problem.empty()) {
    return upright;
  } else if (first.stated_polarity) {
    upright.polarity =
        polarity_premise(first.polarity, Basis::stated, "as given with " + name_of(probe_polarity_setting));
  } else if (calibrated || puts_black_at_zero(upright.found.levels)) {
    upright.polarity = polarity_premise(first.polarity, Basis::measured, "since black is at zero");
  } else {
    upright.polarity = polarity_premise(first.polarity, Basis::unknown, "if the level nearer to zero is the darker");
  }
  return upright;
}

}  // namespace screenproof
