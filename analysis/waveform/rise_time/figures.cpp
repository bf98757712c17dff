#include <fmt/core.h>

#include "analysis/core/statistics.hpp"
#include "analysis/waveform/rise_time/rise_estimate.hpp"
#include "analysis/waveform/rise_time/rise_time.hpp"
#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

std::vector<Figure> rise_time_figures(const RiseTimes& measured) {
  if (measured.rises.empty()) return {};
  Table table{.columns = {"rise", "at (s)", "10 to 90% (ms)"}};
  Plot plot{
      .x = {.label = "time from 10% (ms)"}, .y = {.label = "light (% of white)"}, .band = Band{"timed part", 10, 90}};
  for (const Rise& rise : measured.rises) {
    const std::size_t number = table.rows.size() + 1;
    Value duration_ms = round_to(rise.duration.count(), 1);
    if (rise.below_resolution) duration_ms = "below resolution";
    table.rows.push_back({number, round_to(rise.start.count(), 2), duration_ms});
    plot.series.push_back({fmt::format("rise {}", number), rise.trace});
  }
  return {
      {.id = "rise-times",
       .title = "Rise times",
       .caption = "How long a patch takes to go from black to white. All five must meet the limit.",
       .content = std::move(table),
       .in_terminal = true},
      {.id = "rises",
       .title = "The rises, laid over each other",
       .caption =
           "The rise time is how long a line takes to cross the shaded band. Any backlight pulsing has been taken out.",
       .content = std::move(plot)}};
}

std::vector<Figure> rise_video_figures(const RiseVideo& measured) {
  constexpr std::size_t plotted_points = 1000;
  return {{.id = "video-light",
           .title = "Light in each frame of the video",
           .caption = "Each step up is one rise. A camera's tone curve bends these values, so the times are rough.",
           .content = Plot{
               .x = {.label = "time (s)"},
               .y = {.label = "mean light (of full scale)"},
               .series = {{"light", plot_points(measured.light, 0, 1 / measured.frame_rate_hz, plotted_points)}}}}};
}

}  // namespace screenproof
