#include <fmt/core.h>

#include <algorithm>

#include "analysis/core/statistics.hpp"
#include "analysis/photometry/backlight/report.hpp"
#include "analysis/photometry/photometric_figures.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

namespace screenproof {
namespace {

using Need = IecInputs::Need;

std::string level_suffix(int percent) { return percent == 100 ? "" : fmt::format("-{}pct", percent); }

// "full-white-50pct" and "full-gray-50pct" are one pattern.
Samples with_standard_names(Samples samples) {
  for (Sample& sample : samples) {
    const std::optional<FullScreenLevels> levels = full_screen_levels(sample.pattern);
    if (!levels || *levels == FullScreenLevels{}) continue;
    const auto [red, green, blue] = *levels;
    const char* colour = red == green && green == blue ? "gray" : red > 0 ? "red" : green > 0 ? "green" : "blue";
    sample.pattern = fmt::format("full-{}{}", colour, level_suffix(std::max({red, green, blue})));
  }
  return samples;
}

// The standard's levels, and any others that were measured, falling.
std::vector<int> signal_levels(const Samples& samples) {
  std::vector<int> percents(iec_signal_levels_percent.begin(), iec_signal_levels_percent.end());
  for (const Sample& sample : samples) {
    const FullScreenLevels levels = full_screen_levels(sample.pattern).value_or(FullScreenLevels{});
    const int percent = std::max({levels.red_percent, levels.green_percent, levels.blue_percent});
    if (percent > 0 && std::count(percents.begin(), percents.end(), percent) == 0) percents.push_back(percent);
  }
  std::sort(percents.rbegin(), percents.rend());
  return percents;
}

void report_white_point(const Samples& samples, BacklightReport& report) {
  IecInputs inputs;
  std::string source;
  for (const auto& [pattern, point] :
       {std::pair{"full-gray", "center"}, std::pair{"checker-3x3-white", "5"}, std::pair{"checker-5x5-white", "13"}}) {
    if (!inputs.means.empty() || !inputs.problem.empty()) break;
    inputs = {};
    inputs.add(samples, pattern, point, Need::colour);
    source = std::string_view(point) == "center" ? "full-white" : pattern;
  }
  const IecQuantity white_x{"white-x", "", "6.1.2.4.1"};
  if (!report.accepts(white_x, inputs, "full-white, in colour")) return;
  report.add_measured(white_x, inputs.means[0].colour->x, "at the centre of " + source);
  report.add_measured({"white-y", "", white_x.clause}, inputs.means[0].colour->y);
}

// Equations 3 to 5.
double spread_percent(const std::vector<double>& values) {
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  constexpr int decimals = 8;  // Equal readings give zero, not rounding error.
  return round_to(100 * (*highest - *lowest) / mean(values), decimals);
}

Series window_series(std::string name, const std::vector<double>& values) {
  Series series{.name = std::move(name), .style = Series::Style::line_and_dots};
  for (std::size_t i = 0; i < values.size(); ++i) {
    series.points.push_back({100 * iec_layout(fmt::format("window-{}", i + 1))->lit_fraction(), values[i]});
  }
  return series;
}

Figure window_figure(std::string_view quantity, std::string axis, std::vector<Series> series) {
  return {
      .id = fmt::format("{}-by-window", quantity),
      .title = fmt::format("Dependence of {} on window size", quantity),
      .caption =
          "At the centre of a white window that grows to fill the screen. A level line means that the "
          "backlight's control does not change it.",
      .content = Plot{
          .x = {.label = "lit area (% of the screen)"}, .y = {.label = std::move(axis)}, .series = std::move(series)}};
}

}  // namespace

void report_chromaticity(const Samples& samples, BacklightReport& report) {
  const Samples named = with_standard_names(samples);
  report_white_point(named, report);
  Table table{.columns = {"signal (%)", "colour", "cd/m2", "x", "y", "u'", "v'"}};
  std::vector<Series> outlines;
  for (const int percent : signal_levels(samples)) {
    const std::string suffix = level_suffix(percent);
    IecInputs primaries;
    IecInputs gray;
    for (const std::string_view colour : {"red", "green", "blue", "gray"}) {
      IecInputs& inputs = colour == "gray" ? gray : primaries;
      const std::size_t before = inputs.means.size();
      inputs.add(named, fmt::format("full-{}{}", colour, suffix), "center", Need::colour);
      if (inputs.means.size() == before) continue;
      const Chromaticity xy = *inputs.means.back().colour;
      table.rows.push_back({percent, colour, inputs.means.back().luminance, xy.x, xy.y, to_uv(xy).u, to_uv(xy).v});
    }
    const IecQuantity area{"gamut-area" + suffix, "%", percent == 100 ? "6.1.2.4.1" : "6.1.2.4.2"};
    if (!report.accepts(area, primaries, fmt::format("full-red{0}, full-green{0} and full-blue{0}, in colour", suffix)))
      continue;
    const Gamut gamut =
        gamut_of({*primaries.means[0].colour, *primaries.means[1].colour, *primaries.means[2].colour, {}});
    report.add_measured(area, gamut_area_percent(gamut), "of all visible colours");
    outlines.push_back(gamut_outline(fmt::format("{}% signal", percent), gamut, Series::Style::line_and_dots));
  }
  if (!outlines.empty()) {
    report.result.figures.push_back(
        gamut_figure(std::move(outlines),
                     "The display shows the colours inside a triangle. At low signal levels, light that leaks "
                     "through the panel shrinks it; a backlight that dims keeps it large."));
  }
  if (table.rows.empty()) return;
  report.result.figures.push_back({.id = "chromaticity",
                                   .title = "Chromaticity at each signal level",
                                   .caption = "At the centre of a full screen, in CIE 1931 x, y and CIE 1976 u', v'.",
                                   .content = std::move(table)});
}

void report_windows(const Samples& samples, BacklightReport& report) {
  IecInputs luminances;
  IecInputs colours;
  for (int window = 1; window <= iec_window_count; ++window) {
    luminances.add(samples, fmt::format("window-{}", window), "center", Need::luminance);
    colours.add(samples, fmt::format("window-{}", window), "center", Need::colour);
  }
  const IecQuantity luminance{"luminance-stability", "%", "6.1.3.4"};
  if (report.accepts(luminance, luminances, "window-1 to window-10")) {
    report.add_measured(luminance, spread_percent(luminances.luminances()),
                        "the range over ten windows, over the mean");
    report.result.figures.push_back(
        window_figure("luminance", "luminance (cd/m2)", {window_series("measured", luminances.luminances())}));
  }
  std::vector<Series> curves;
  for (const auto& [name, coordinate] : {std::pair{"x", &Chromaticity::x}, std::pair{"y", &Chromaticity::y}}) {
    const IecQuantity stability{fmt::format("{}-stability", name), "%", luminance.clause};
    if (!report.accepts(stability, colours, "window-1 to window-10, in colour")) continue;
    std::vector<double> values;
    for (const SampleMean& window : colours.means) values.push_back(*window.colour.*coordinate);
    report.add_measured(stability, spread_percent(values));
    curves.push_back(window_series(name, values));
  }
  if (!curves.empty())
    report.result.figures.push_back(window_figure("chromaticity", "CIE 1931 x and y", std::move(curves)));
}

}  // namespace screenproof
