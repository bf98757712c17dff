#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/flicker/flicker.hpp"

namespace screenproof {
namespace {

std::string file_name(const FlickerMeasurement& measured) { return text_of(path_from(measured.file.path).filename()); }

Figure recordings_table(const std::vector<FlickerMeasurement>& measurements) {
  Table table{.columns = {"recording", "position", "flicker (dB)", "at (Hz)", "IEC amplitude (%)", "IEC main (Hz)",
                          "frame period"}};
  for (const FlickerMeasurement& measured : measurements) {
    const FramePeriods& frames = measured.frames;
    std::string period(name_of(frames.finding));
    if (frames.finding == FramePeriods::Finding::varies)
      period += fmt::format(", {:.0f}-{:.0f} Hz", frames.lowest_hz, frames.highest_hz);
    if (frames.finding == FramePeriods::Finding::fixed)
      period += fmt::format(", {:.0f} Hz", (frames.lowest_hz + frames.highest_hz) / 2);
    table.rows.push_back({file_name(measured), measured.name.position, round_to(measured.level_db, 2),
                          round_to(measured.frequency_hz, 1), round_to(measured.iec_amplitude_percent, 3),
                          round_to(measured.iec_frequency_hz, 1), period});
  }
  return {.id = "flicker",
          .title = "Recordings",
          .caption =
              "Flicker is the strongest ripple that the eye can follow, relative to the steady light: lower is "
              "better, and 20 dB less is a tenth. The IEC amplitude is another measure of it, with no limit.",
          .content = std::move(table),
          .in_terminal = true};
}

Figure spectrum_figure(const FlickerMeasurement& measured, std::size_t number, Plot::Shape shape) {
  constexpr double lowest_shown_db = -100;
  std::vector<Point> points = measured.spectrum.weighted_db;
  for (Point& point : points) point.y = std::max(point.y, lowest_shown_db);
  const std::vector<Point> limit{{adaptive_sync_cts.flicker.lowest_hz, adaptive_sync_cts.flicker.limit_db},
                                 {adaptive_sync_cts.flicker.highest_hz, adaptive_sync_cts.flicker.limit_db}};
  std::string caption;
  if (number == 1)
    caption = "The ripple at each frequency, weighted by how well the eye sees it. Peaks must stay below the limit.";
  return {.id = fmt::format("spectrum-{}", number),
          .title = "Spectrum of " + file_name(measured),
          .caption = caption,
          .content = Plot{.x = {.label = "frequency (Hz)"},
                          .y = {.label = "weighted flicker (dB)", .lowest = lowest_shown_db},
                          .series = {{"spectrum", std::move(points)}, {"limit", limit, Series::Style::limit}},
                          .shape = shape}};
}

Figure frame_rates(const FlickerMeasurement& measured, std::size_t number, Plot::Shape shape) {
  constexpr std::size_t frames_shown = 400;
  std::vector<Point> points = measured.frames.rates;
  points.resize(std::min(points.size(), frames_shown));
  return {.id = fmt::format("frame-rate-{}", number),
          .title = "Frame rate seen in " + file_name(measured),
          .caption = "One dot for each refresh. With Adaptive-Sync working, the dots follow the sweep.",
          .content = Plot{.x = {.label = "time (s)"},
                          .y = {.label = "frame rate (Hz)", .lowest = 0},
                          .series = {{"frames", std::move(points), Series::Style::dots}},
                          .shape = shape}};
}

}  // namespace

std::vector<Figure> flicker_figures(const std::vector<FlickerMeasurement>& measurements) {
  if (measurements.empty()) return {};
  Plot::Shape shape = Plot::Shape::wide;
  if (measurements.size() > 2) shape = Plot::Shape::small;
  std::vector<Figure> figures{recordings_table(measurements)};
  for (std::size_t i = 0; i < measurements.size(); ++i)
    figures.push_back(spectrum_figure(measurements[i], i + 1, shape));
  for (std::size_t i = 0; i < measurements.size(); ++i) {
    const FlickerMeasurement& measured = measurements[i];
    const bool is_telling = measured.frames.finding == FramePeriods::Finding::varies ||
                            (measured.name.is_sweep() && !measured.frames.rates.empty());
    if (is_telling) figures.push_back(frame_rates(measured, i + 1, shape));
  }
  return figures;
}

}  // namespace screenproof
