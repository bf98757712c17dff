#include <fmt/core.h>

#include <algorithm>

#include "analysis/waveform/iec/iec_temporal.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"

namespace screenproof {
namespace {

constexpr const char* flicker_clause = "IEC 61747-30-4 6.1.5";
constexpr const char* judder_clause = "IEC 61747-30-4 6.1.6";
// Of each bar, by clause 6.1.6.4 h) 4).
constexpr double screens_needed = 3;
// Of that number, since neither the recording's length nor the stated speed is exact.
constexpr double screens_allowance = 0.95;

struct BarTotal {
  double screens = 0;
  double pulses = 0;

  double per_screen() const {
    if (screens > 0) return pulses / screens;
    return 0;
  }
};

BarTotal total_of_bar(const std::vector<JudderRecording>& recordings, bool white_bar) {
  BarTotal total;
  for (const JudderRecording& recording : recordings) {
    if (recording.white_bar != white_bar) continue;
    total.screens += recording.screens;
    total.pulses += recording.pulses;
  }
  return total;
}

std::string judder_conditions(const JudderOptions& options) {
  const auto fraction = [](const std::optional<double>& value, const char* unit) -> std::string {
    if (!value) return "not given";
    return fmt::format("1/{:.3g} {}", 1 / *value, unit);
  };
  return fmt::format("criterion {:g}, speed {}, bar width {}", options.criterion,
                     fraction(options.screens_per_second, "screen/s"), fraction(options.bar_width, "screen"));
}

std::vector<Check> judder_checks(const std::vector<JudderRecording>& recordings, const JudderOptions& options) {
  Check judder{.id = "judder", .status = Status::measured, .unit = "per screen", .clause = judder_clause};
  for (const JudderRecording& recording : recordings) {
    if (recording.problem.empty()) continue;
    judder.status = Status::invalid;
    judder.message = recording.file.path + ": " + recording.problem;
  }
  if (judder.status == Status::invalid) return {judder};

  const BarTotal white = total_of_bar(recordings, true);
  const BarTotal black = total_of_bar(recordings, false);
  judder.value = black.per_screen() + white.per_screen();
  judder.message = fmt::format("{:.3g} with the white bar and {:.3g} with the black; {}", white.per_screen(),
                               black.per_screen(), judder_conditions(options));
  if (std::min(black.screens, white.screens) >= screens_allowance * screens_needed) return {judder};
  const Check repeats{
      .id = "judder-repeats",
      .status = Status::incomplete,
      .clause = judder_clause,
      .message = fmt::format("the white bar crossed {:.2g} screens and the black {:.2g}. Record three of each",
                             white.screens, black.screens)};
  return {judder, repeats};
}

std::vector<Check> modulation_checks(const IecFlicker& measured) {
  Check amplitude{.id = "flicker-amplitude", .status = Status::invalid, .unit = "%", .clause = flicker_clause};
  Check frequency{.id = "flicker-frequency", .unit = "Hz", .clause = flicker_clause};
  if (!measured.problem.empty()) {
    amplitude.message = measured.file.path + ": " + measured.problem;
    return {amplitude, frequency};
  }
  const FlickerModulation& modulation = measured.modulation;
  amplitude.status = frequency.status = Status::measured;
  amplitude.value = modulation.amplitude_percent();
  amplitude.message = fmt::format("weighted by Table 2, the light runs from {:.5g} to {:.5g} about a mean of {:.5g}",
                                  modulation.lowest, modulation.highest, modulation.average);
  if (!measured.unit.empty()) amplitude.message += " " + measured.unit;
  frequency.value = modulation.light.main_frequency_hz;
  return {amplitude, frequency};
}

}  // namespace

Result judge_iec_flicker(const IecFlicker& measured) {
  Result result{.simulated = measured.simulated,
                .checks = modulation_checks(measured),
                .inputs = {measured.file},
                .figures = iec_flicker_figures(measured)};
  note_unread_parts(measured.file.path, measured.left_out, result.premises);
  return result;
}

Result judge_judder(const std::vector<JudderRecording>& recordings, const JudderOptions& options) {
  Result result{.checks = judder_checks(recordings, options), .figures = judder_figures(recordings, options)};
  for (const JudderRecording& recording : recordings) {
    result.inputs.push_back(recording.file);
    result.simulated |= recording.simulated;
    note_unread_parts(recording.file.path, recording.left_out, result.premises);
  }
  // The flicker recording's may stand beside it.
  for (Premise& premise : result.premises) premise.id = "judder-" + premise.id;
  return result;
}

}  // namespace screenproof
