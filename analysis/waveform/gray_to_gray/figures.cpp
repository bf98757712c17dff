#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "analysis/waveform/gray_to_gray/gray_to_gray.hpp"

namespace screenproof {
namespace {

template <typename CellOf>
HeatMap level_grid(const GrayToGray& measured, const CellOf& cell_of) {
  HeatMap map{.columns = static_cast<int>(gray_level_count),
              .cells = std::vector<HeatMap::Cell>(gray_level_count * gray_level_count)};
  for (const int code : adaptive_sync_cts.gray_to_gray.codes) {
    map.column_labels.push_back(fmt::format("to {}", code));
    map.row_labels.push_back(fmt::format("from {}", code));
  }
  for (const GrayTransition& transition : measured.transitions) {
    map.cells[transition.from * gray_level_count + transition.to] = cell_of(transition);
  }
  return map;
}

HeatMap::Cell time_cell(const GrayTransition& transition) {
  std::string text = fmt::format("{:.2f}", transition.time.count());
  if (transition.below_resolution) text = "<res";
  return {text, std::min(1.0, transition.time / (2 * adaptive_sync_cts.gray_to_gray.limit))};
}

HeatMap::Cell overshoot_cell(const GrayTransition& transition) {
  const std::optional<double> tolerance = adaptive_sync_cts.delta_pq_tolerance(transition.from, transition.to);
  if (!tolerance) return {};
  return {fmt::format("{:.1f}/{:g}", transition.delta_pq, *tolerance), std::min(1.0, transition.delta_pq / *tolerance),
          transition.delta_pq > *tolerance};
}

Figure transition_table(const GrayToGray& measured) {
  Table table{
      .columns = {"from", "to", "10 to 90% (ms)", "overshoot (%)", "Delta-PQ", "tolerance", "repeats", "spoiled"}};
  for (const GrayTransition& transition : measured.transitions) {
    const std::optional<double> tolerance = adaptive_sync_cts.delta_pq_tolerance(transition.from, transition.to);
    Value time_ms = round_to(transition.time.count(), 3);
    if (transition.below_resolution) time_ms = "below resolution";
    Value overshoot_percent;
    Value delta_pq;
    if (tolerance) {
      overshoot_percent = round_to(transition.overshoot_percent, 2);
      delta_pq = round_to(transition.delta_pq, 2);
    }
    table.rows.push_back({adaptive_sync_cts.gray_to_gray.codes[transition.from],
                          adaptive_sync_cts.gray_to_gray.codes[transition.to], time_ms, overshoot_percent, delta_pq,
                          tolerance, transition.repeats, transition.spoiled});
  }
  return {.id = "transitions", .title = "Every transition", .content = std::move(table)};
}

Figure other_transition_table(const GrayToGray& measured) {
  Table table{.columns = {"from", "to", "10 to 90% (ms)", "overshoot (%)", "repeats"}};
  for (const OtherGrayTransition& other : measured.other_transitions) {
    Value time_ms = round_to(other.response.time.count(), 2);
    if (other.response.below_resolution) time_ms = "below resolution";
    table.rows.push_back({other.from_code, other.to_code, time_ms, round_to(other.response.overshoot_percent, 1),
                          other.response.repeats});
  }
  return {.id = "other-transitions",
          .title = "Transitions between other codes",
          .caption = "The standard has no limits for these, so they are not judged.",
          .content = std::move(table),
          .in_terminal = true};
}

Figure trace_figure(const GrayTransition& transition, bool explained) {
  std::string caption;
  if (explained) caption = "Averaged traces, all drawn rising. Crossing the band is timed; above 100% is overshoot.";
  return {.id = "trace-" + transition.id(),
          .title = fmt::format("{} to {}", adaptive_sync_cts.gray_to_gray.codes[transition.from],
                               adaptive_sync_cts.gray_to_gray.codes[transition.to]),
          .caption = caption,
          .content = Plot{.x = {.label = "ms"},
                          .y = {.label = "% of the step"},
                          .series = {{transition.id(), transition.trace}},
                          .band = Band{"timed part", 10, 90},
                          .shape = Plot::Shape::small}};
}

}  // namespace

std::vector<Figure> gray_to_gray_figures(const GrayToGray& measured) {
  if (measured.transitions.empty() && measured.other_transitions.empty()) return {};
  if (measured.transitions.empty()) return {other_transition_table(measured)};
  std::vector<Figure> figures{
      {.id = "response-times",
       .title = "Response time (ms)",
       .caption = "How long the screen takes to go from 10 to 90% of the way between two gray levels. Slow "
                  "transitions smear moving pictures. \"<res\" is below the resolution of the sampling. The "
                  "standard leaves out the transitions that end at 31.",
       .content = level_grid(measured, time_cell),
       .in_terminal = true},
      {.id = "overshoots",
       .title = "Overshoot / its tolerance (Delta-PQ)",
       .caption =
           "How far the light swings past its target, on a scale where one step is about the least that the "
           "eye can see. Too much leaves bright or dark trails behind moving things. A star is over its tolerance.",
       .content = level_grid(measured, overshoot_cell),
       .in_terminal = true},
      transition_table(measured)};
  if (!measured.other_transitions.empty()) figures.push_back(other_transition_table(measured));
  for (const GrayTransition& transition : measured.transitions) {
    figures.push_back(trace_figure(transition, &transition == measured.transitions.data()));
  }
  return figures;
}

}  // namespace screenproof
