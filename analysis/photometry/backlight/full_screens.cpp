#include "analysis/photometry/backlight/full_screens.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "analysis/core/statistics.hpp"
#include "analysis/photometry/photometric_figures.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

namespace screenproof {
namespace {

using Need = IecInputs::Need;

std::string level_suffix(int percent) {
  if (percent == 100) return "";
  return fmt::format("-{}pct", percent);
}

std::string_view full_screen_colour(const FullScreenLevels& levels) {
  const auto [red, green, blue] = levels;
  if (red == green && green == blue) return "gray";
  if (red > 0) return "red";
  if (green > 0) return "green";
  return "blue";
}

// "full-white-50pct" and "full-gray-50pct" are one pattern.
Samples with_standard_names(Samples samples) {
  for (Sample& sample : samples) {
    const std::optional<FullScreenLevels> levels = full_screen_levels(sample.pattern);
    if (!levels || *levels == FullScreenLevels{}) continue;
    const auto [red, green, blue] = *levels;
    const std::string_view colour = full_screen_colour(*levels);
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

void measure_white_point(const Samples& samples, IecChromaticity& measured) {
  measured.white.add(samples, "full-gray", "center", Need::colour);
  measured.white_pattern = "full-white";
  for (const auto& [board, centre_cell] : {std::pair{"checker-3x3-white", "5"}, std::pair{"checker-5x5-white", "13"}}) {
    // A bad reading is reported, never replaced by another pattern's.
    if (!measured.white.means.empty() || !measured.white.problem.empty()) return;
    measured.white = {};
    measured.white.add(samples, board, centre_cell, Need::colour);
    measured.white_pattern = board;
  }
}

IecSignalLevel measure_signal_level(const Samples& samples, int percent) {
  IecSignalLevel level{.percent = percent};
  const auto read = [&](const char* colour, IecInputs& inputs) {
    const std::size_t before = inputs.means.size();
    inputs.add(samples, fmt::format("full-{}{}", colour, level_suffix(percent)), "center", Need::colour);
    if (inputs.means.size() > before) level.colours.push_back({colour, inputs.means.back()});
  };
  for (const char* colour : {"red", "green", "blue"}) read(colour, level.primaries);
  IecInputs gray;  // It is only listed, so nothing depends on it.
  read("gray", gray);
  const std::vector<SampleMean>& means = level.primaries.means;
  if (level.primaries.usable()) level.gamut = gamut_of({*means[0].colour, *means[1].colour, *means[2].colour, {}});
  return level;
}

double spread_percent(const std::vector<double>& values) {
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  constexpr int decimals = 8;  // Equal readings give zero, not rounding error.
  return round_to(100 * (*highest - *lowest) / mean(values), decimals);
}

IecWindowSeries measure_window_series(const Samples& samples, Need need, double (*value_of)(const SampleMean&)) {
  IecWindowSeries series;
  for (int window = 1; window <= iec_window_count; ++window) {
    series.inputs.add(samples, fmt::format("window-{}", window), "center", need);
  }
  if (!series.inputs.usable()) return series;
  for (const SampleMean& window : series.inputs.means) series.values.push_back(value_of(window));
  series.spread_percent = spread_percent(series.values);
  return series;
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

IecChromaticity measure_iec_chromaticity(const Samples& samples) {
  const Samples named = with_standard_names(samples);
  IecChromaticity measured;
  measure_white_point(named, measured);
  for (const int percent : signal_levels(samples)) measured.levels.push_back(measure_signal_level(named, percent));
  return measured;
}

void judge_iec_chromaticity(const IecChromaticity& measured, BacklightOutcome& outcome) {
  const IecQuantity white_x{"white-x", "", "6.1.2.4.1"};
  if (outcome.accepts(white_x, measured.white, "full-white, in colour")) {
    const Chromaticity white = *measured.white.means[0].colour;
    outcome.add_measured(white_x, white.x, "at the centre of " + measured.white_pattern);
    outcome.add_measured({"white-y", "", white_x.clause}, white.y);
  }
  for (const IecSignalLevel& level : measured.levels) {
    const std::string suffix = level_suffix(level.percent);
    IecQuantity area{"gamut-area" + suffix, "%", "6.1.2.4.2"};
    if (level.percent == 100) area.clause = "6.1.2.4.1";
    const std::string needs = fmt::format("full-red{0}, full-green{0} and full-blue{0}, in colour", suffix);
    if (!outcome.accepts(area, level.primaries, needs)) continue;
    outcome.add_measured(area, gamut_area_percent(*level.gamut), "of all visible colours");
  }
}

std::vector<Figure> iec_chromaticity_figures(const IecChromaticity& measured) {
  Table table{.columns = {"signal (%)", "colour", "cd/m2", "x", "y", "u'", "v'"}};
  std::vector<Series> outlines;
  for (const IecSignalLevel& level : measured.levels) {
    for (const IecSignalLevel::Colour& colour : level.colours) {
      const Chromaticity xy = *colour.mean.colour;
      table.rows.push_back({level.percent, colour.name, colour.mean.luminance, xy.x, xy.y, to_uv(xy).u, to_uv(xy).v});
    }
    if (!level.gamut) continue;
    outlines.push_back(
        gamut_outline(fmt::format("{}% signal", level.percent), *level.gamut, Series::Style::line_and_dots));
  }
  std::vector<Figure> figures;
  if (!outlines.empty()) {
    figures.push_back(
        gamut_figure(std::move(outlines),
                     "The display shows the colours inside a triangle. At low signal levels, light that leaks "
                     "through the panel shrinks it; a backlight that dims keeps it large."));
  }
  if (table.rows.empty()) return figures;
  figures.push_back({.id = "chromaticity",
                     .title = "Chromaticity at each signal level",
                     .caption = "At the centre of a full screen, in CIE 1931 x, y and CIE 1976 u', v'.",
                     .content = std::move(table)});
  return figures;
}

IecWindows measure_iec_windows(const Samples& samples) {
  return {.luminance = measure_window_series(samples, Need::luminance, [](const SampleMean& m) { return m.luminance; }),
          .x = measure_window_series(samples, Need::colour, [](const SampleMean& m) { return m.colour->x; }),
          .y = measure_window_series(samples, Need::colour, [](const SampleMean& m) { return m.colour->y; })};
}

void judge_iec_windows(const IecWindows& measured, BacklightOutcome& outcome) {
  const IecQuantity luminance{"luminance-stability", "%", "6.1.3.4"};
  if (outcome.accepts(luminance, measured.luminance.inputs, "window-1 to window-10")) {
    outcome.add_measured(luminance, measured.luminance.spread_percent, "the range over ten windows, over the mean");
  }
  for (const auto& [id, series] : {std::pair{"x-stability", &measured.x}, std::pair{"y-stability", &measured.y}}) {
    const IecQuantity stability{id, "%", luminance.clause};
    if (!outcome.accepts(stability, series->inputs, "window-1 to window-10, in colour")) continue;
    outcome.add_measured(stability, series->spread_percent);
  }
}

std::vector<Figure> iec_window_figures(const IecWindows& measured) {
  std::vector<Figure> figures;
  if (measured.luminance.inputs.usable()) {
    figures.push_back(
        window_figure("luminance", "luminance (cd/m2)", {window_series("measured", measured.luminance.values)}));
  }
  if (measured.x.inputs.usable()) {
    figures.push_back(window_figure("chromaticity", "CIE 1931 x and y",
                                    {window_series("x", measured.x.values), window_series("y", measured.y.values)}));
  }
  return figures;
}

}  // namespace screenproof
