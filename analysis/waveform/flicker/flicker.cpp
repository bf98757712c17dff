#include "analysis/waveform/flicker/flicker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "analysis/core/error.hpp"
#include "analysis/core/statistics.hpp"
#include "analysis/core/strings.hpp"
#include "analysis/io/text/number_with_unit.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/flicker/recorder_share.hpp"
#include "analysis/waveform/iec/perceived_light.hpp"
#include "analysis/waveform/signal/probe_doubts.hpp"
#include "analysis/waveform/signal/recording_quality.hpp"
#include "analysis/waveform/signal/steady_light.hpp"
#include "analysis/waveform/signal/what_was_read.hpp"

namespace screenproof {
namespace {

namespace flicker_limits {
// Three samples to a cycle of the highest frequency that counts.
constexpr double least_sample_rate_hz = 200;
// No display's mean light over a second falls this far on a steady gray.
constexpr double least_share_of_brightest = 0.5;
// Of the light. A steady gray that switches by this much is likelier a beat of PWM than the display.
constexpr double least_beat_depth = 0.25;
// Clause 6.3.3.1: no sweep's cycle is longer.
constexpr Seconds long_window{5};
// Two readings of one probe, such as its lowest and highest, differ by less.
constexpr double rival_margin_db = 1;
// A dark level that makes the light more than this many times the reading lowers flicker by over 6 dB.
constexpr double most_light_over_reading = 2;
}  // namespace flicker_limits

double mean_level(std::span<const FlickerWindow> windows) {
  double sum = 0;
  for (const FlickerWindow& window : windows) sum += window.level_db;
  return sum / static_cast<double>(windows.size());
}

// `light` is the part that is judged.
std::string probe_problem(const Waveform& waveform, const Trace& light, double dark) {
  std::string problem = faint_level_problem(waveform, light, dark);
  if (problem.empty()) problem = stalled_recorder_problem(waveform);
  if (problem.empty()) problem = zero_filled_problem(waveform, mean(light.values));
  if (problem.empty()) problem = slow_switching_problem(light, flicker_limits::least_beat_depth);
  if (problem.empty() && dark == 0 && !waveform.is_luminance()) problem = upside_down_problem(light);
  if (!problem.empty()) return problem;
  // A probe that was covered or moved for a while would otherwise read as a quiet display.
  const std::vector<double> slow = moving_average(light.values, light.samples_in(adaptive_sync_cts.flicker.window / 2));
  const auto [dimmest, brightest] = std::minmax_element(slow.begin(), slow.end());
  if (*dimmest >= flicker_limits::least_share_of_brightest * *brightest) return {};
  return "the light level changes by more than half. Keep the probe still on the gray pattern, and record again";
}

void measure_levels(const Trace& light, FlickerMeasurement& measured) {
  const std::size_t repeats = adaptive_sync_cts.flicker.repeats;
  measured.spectrum = flicker_spectrum(light);
  const std::span<const FlickerWindow> windows = measured.spectrum.windows;
  const std::span<const FlickerWindow> judged = windows.first(std::min(windows.size(), repeats));
  measured.worst_stretch_db = measured.level_db = mean_level(judged);
  for (std::size_t first = 1; first + repeats <= windows.size(); ++first)
    measured.worst_stretch_db = std::max(measured.worst_stretch_db, mean_level(windows.subspan(first, repeats)));
  measured.frequency_hz = std::max_element(judged.begin(), judged.end(), [](auto a, auto b) {
                            return a.level_db < b.level_db;
                          })->frequency_hz;
}

// Where the strongest line may be a beat, the level is only an upper bound, and the display's own lines a lower one.
void doubt_beats(const LineSpectrum& spectrum, const FoldedRipple& folded, FlickerMeasurement& measured) {
  const auto level_of = [](const SpectralLine& line) { return weighted_flicker_db(line.hz, line.amplitude); };
  const std::span<const SpectralLine> peaks = spectrum.peaks_between(0, adaptive_sync_cts.flicker.highest_hz);
  std::vector<SpectralLine> lines(peaks.begin(), peaks.end());
  std::sort(lines.begin(), lines.end(), [&](SpectralLine a, SpectralLine b) { return level_of(a) > level_of(b); });
  if (lines.empty() || !folded.explains(lines[0])) return;
  for (const SpectralLine& line : lines) {
    if (level_of(line) <= adaptive_sync_cts.flicker.limit_db) break;
    if (spectrum.is_side_lobe(line) || folded.explains(line)) continue;
    measured.worst_stretch_db = measured.level_db = level_of(line);
    measured.frequency_hz = line.hz;
    return;
  }
  measured.beat = folded.advice(lines[0]);
}

FlickerMeasurement refused(const FlickerMeasurement& measured, const std::string& problem) {
  return {.file = measured.file, .name = measured.name, .simulated = measured.simulated, .problem = problem};
}

// Such a dark level is right for some probes, and is also what a slip of the unit or the sign gives.
std::string dark_caution(const Waveform& waveform, double dark) {
  const double reading = std::accumulate(waveform.samples.begin(), waveform.samples.end(), 0.0) /
                         static_cast<double>(waveform.samples.size());
  if (std::abs(reading - dark) <= flicker_limits::most_light_over_reading * std::abs(reading)) return {};
  return fmt::format(
      "it reads {:.4g}, so the dark level of {:.4g} makes most of the light. Check the unit and the sign of {}",
      reading, dark, name_of(probe_dark_setting));
}

FlickerMeasurement measure_channel(const Waveform& waveform, double dark) {
  SteadyLight light =
      steady_light(waveform, dark, flicker_limits::least_sample_rate_hz, adaptive_sync_cts.flicker.window);
  FlickerMeasurement measured{.file = waveform.file,
                              .name = flicker_name_of(path_from(waveform.file.path)),
                              .simulated = waveform.simulated,
                              .problem = light.problem};
  if (!measured.problem.empty()) return measured;
  const std::size_t judged_samples =
      std::min(light.trace.values.size(),
               light.trace.samples_in(adaptive_sync_cts.flicker.window * adaptive_sync_cts.flicker.repeats));
  const std::span<const double> first_part = std::span(light.trace.values).first(judged_samples);
  const Trace judged{{first_part.begin(), first_part.end()}, light.trace.rate_hz};
  measured.problem = probe_problem(waveform, judged, dark);
  if (!measured.problem.empty()) return measured;

  measure_levels(light.trace, measured);
  const LineSpectrum lines(judged.values, judged.rate_hz);
  const FoldedRipple folded(waveform, dark);
  doubt_beats(lines, folded, measured);
  if (!measured.beat.empty() && measured.level_db > adaptive_sync_cts.flicker.limit_db)
    return refused(measured, measured.beat);

  const FlickerModulation modulation = flicker_modulation(judged);
  measured.iec_amplitude_percent = modulation.amplitude_percent();
  measured.iec_frequency_hz = modulation.light.main_frequency_hz;
  FrameReading frames = read_frames(judged, lines, folded);
  measured.frames = std::move(frames.periods);
  measured.frame_signs = std::move(frames.signs);
  const std::optional<double> to_luminance = unit_factor(waveform.unit, "cd/m2");
  if (to_luminance || waveform.is_luminance()) measured.luminance = mean(judged.values) * to_luminance.value_or(1);
  measured.dark = dark;
  measured.left_out = unread_parts_of(waveform);
  measured.long_window_db = plain_flicker_db(judged, flicker_limits::long_window);
  measured.caution = dark_caution(waveform, dark);
  measured.mean_light = mean(judged.values);
  measured.is_featureless = !shows_a_display(lines, measured);
  if (measured.is_featureless) {
    const std::string doubt = doubtful_channel_problem(waveform, "is a steady level with no sign of a display");
    if (!doubt.empty()) return refused(measured, doubt);
    measured.caution =
        "it is a steady level with no sign of a display, which a covered or saturated probe gives too. Check that the "
        "reading follows the screen's brightness";
  }
  if (const std::string problem = recorder_share_problem(waveform, judged, lines, measured); !problem.empty())
    return refused(measured, problem);
  return measured;
}

}  // namespace

double dark_level(const Waveform& dark, const Waveform& lit) {
  if (dark.unit != lit.unit) {
    throw InputError(dark.file.path, fmt::format("is in \"{}\", but {} is in \"{}\". Record both alike", dark.unit,
                                                 lit.file.path, lit.unit));
  }
  return std::accumulate(dark.samples.begin(), dark.samples.end(), 0.0) / static_cast<double>(dark.samples.size());
}

FlickerMeasurement measure_flicker(const Waveform& waveform, double dark) {
  FlickerMeasurement measured = measure_channel(waveform, dark);
  if (!measured.problem.empty() || measured.level_db > adaptive_sync_cts.flicker.limit_db) return measured;
  const auto flickers_more = [&](const Waveform& other) {
    const FlickerMeasurement rival = measure_channel(other, dark);
    return rival.problem.empty() && rival.level_db > std::max(adaptive_sync_cts.flicker.five_positions_db,
                                                              measured.level_db + flicker_limits::rival_margin_db);
  };
  const std::string problem = rival_channel_problem(waveform, flickers_more, "flickers more");
  if (!problem.empty()) return refused(measured, problem);
  return measured;
}

FlickerFiles measure_flicker_files(const std::vector<Path>& files, const FlickerOptions& options) {
  FlickerFiles measured{.dark = options.dark};
  std::optional<Waveform> covered;
  if (options.dark_recording) {
    // Only its mean is used, so its sample rate does not matter.
    covered = read_waveform(*options.dark_recording, {.channel = options.reading.channel, .rate_may_be_unknown = true});
    measured.dark_file = covered->file;
    measured.dark_is_simulated = covered->simulated;
  }
  for (const Path& path : files) {
    const Waveform waveform = read_waveform(path, options.reading);
    if (covered) measured.dark = dark_level(*covered, waveform);
    measured.recordings.push_back(measure_flicker(waveform, measured.dark));
  }
  return measured;
}

}  // namespace screenproof
