#include "analysis/waveform/flicker/flicker.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <span>

#include "analysis/core/error.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/iec/perceived_light.hpp"
#include "analysis/waveform/signal/steady_light.hpp"

namespace screenproof {
namespace {

namespace flicker_limits {
// Three samples to a cycle of the highest frequency that counts.
constexpr double least_sample_rate_hz = 200;
// No display's mean light over a second falls this far on a steady gray.
constexpr double least_share_of_brightest = 0.5;
}  // namespace flicker_limits

double mean_level(std::span<const FlickerWindow> windows) {
  double sum = 0;
  for (const FlickerWindow& window : windows) sum += window.level_db;
  return sum / static_cast<double>(windows.size());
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
  SteadyLight light =
      steady_light(waveform, dark, flicker_limits::least_sample_rate_hz, adaptive_sync_cts.flicker.window);
  FlickerMeasurement measured{.file = waveform.file,
                              .name = flicker_name_of(path_from(waveform.file.path)),
                              .simulated = waveform.simulated,
                              .problem = light.problem};
  if (!measured.problem.empty()) return measured;
  measured.spectrum = flicker_spectrum(light.trace);
  const std::span<const FlickerWindow> windows = measured.spectrum.windows;
  const std::span<const FlickerWindow> judged =
      windows.first(std::min(windows.size(), adaptive_sync_cts.flicker.repeats));
  measured.worst_stretch_db = measured.level_db = mean_level(judged);
  for (std::size_t first = 1; first + adaptive_sync_cts.flicker.repeats <= windows.size(); ++first) {
    measured.worst_stretch_db =
        std::max(measured.worst_stretch_db, mean_level(windows.subspan(first, adaptive_sync_cts.flicker.repeats)));
  }
  measured.frequency_hz = std::max_element(judged.begin(), judged.end(), [](auto a, auto b) {
                            return a.level_db < b.level_db;
                          })->frequency_hz;

  std::vector<double>& values = light.trace.values;
  values.resize(std::min(values.size(),
                         light.trace.samples_in(adaptive_sync_cts.flicker.window * adaptive_sync_cts.flicker.repeats)));
  // A probe that was covered or moved for a while would otherwise read as a quiet display.
  const std::vector<double> slow = moving_average(values, light.trace.samples_in(adaptive_sync_cts.flicker.window / 2));
  const auto [dimmest, brightest] = std::minmax_element(slow.begin(), slow.end());
  if (*dimmest < flicker_limits::least_share_of_brightest * *brightest) {
    return {
        .file = measured.file,
        .name = measured.name,
        .simulated = measured.simulated,
        .problem =
            "the light level changes by more than half. Keep the probe still on the gray pattern, and record again"};
  }
  const FlickerModulation modulation = flicker_modulation(light.trace);
  measured.iec_amplitude_percent = modulation.amplitude_percent();
  measured.iec_frequency_hz = modulation.light.main_frequency_hz;
  measured.frames = find_frame_periods(light.trace);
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
