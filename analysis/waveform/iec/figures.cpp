#include <fmt/core.h>

#include "analysis/waveform/iec/iec_temporal.hpp"

namespace screenproof {
namespace {

constexpr std::size_t iec_plotted_points = 1000;

Figure judder_figure(const JudderRecording& run, const std::string& file, std::size_t number, double criterion) {
  const double seconds = run.variation.time_of(static_cast<double>(run.variation.values.size())).count();
  return {
      .id = fmt::format("judder-{}", number),
      .title = fmt::format("Judder of the {} bar in {}", run.white_bar ? "white" : "black", file),
      .caption =
          "Two probes follow a moving bar. Smooth motion gives a flat line; each peak above the criterion "
          "is a stumble that the eye would see.",
      .content = Plot{
          .x = {.label = "time (s)"},
          .y = {.label = "luminance variation"},
          .series = {{"variation", plot_points(run.variation.values, 0, 1 / run.variation.rate_hz, iec_plotted_points)},
                     {"criterion", {{0, criterion}, {seconds, criterion}}, Series::Style::limit}}}};
}

}  // namespace

std::vector<Figure> iec_flicker_figures(const IecFlicker& measured) {
  if (!measured.problem.empty()) return {};
  const Trace& trace = measured.modulation.light.trace;
  std::string label = "weighted light";
  if (!measured.unit.empty()) label += " (" + measured.unit + ")";
  return {{.id = "iec-flicker",
           .title = "Flicker as the eye follows it",
           .caption = "The light at the screen's centre, with each frequency weighted by how well the eye sees it. The "
                      "modulation amplitude is the full swing of this line over its mean.",
           .content = Plot{
               .x = {.label = "time (s)"},
               .y = {.label = label},
               .series = {{"weighted light", plot_points(trace.values, 0, 1 / trace.rate_hz, iec_plotted_points)}}}}};
}

std::vector<Figure> judder_figures(const std::vector<JudderRecording>& recordings, const JudderOptions& options) {
  std::vector<Figure> figures;
  for (const JudderRecording& recording : recordings) {
    if (!recording.problem.empty()) continue;
    const std::string file = text_of(path_from(recording.file.path).filename());
    figures.push_back(judder_figure(recording, file, figures.size() + 1, options.criterion));
  }
  return figures;
}

}  // namespace screenproof
