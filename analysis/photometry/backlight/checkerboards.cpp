#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "analysis/core/statistics.hpp"
#include "analysis/photometry/backlight/report.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

namespace screenproof {
namespace {

using Need = IecInputs::Need;

constexpr std::array<int, 2> board_sides{3, 5};

std::string board_name(int side, bool white_centre) {
  return fmt::format("checker-{0}x{0}-{1}", side, white_centre ? "white" : "black");
}

// Each cell is white in one board of a pair and black in the other.
IecInputs every_cell(const Samples& samples, int side, bool white) {
  IecInputs inputs;
  const PatternLayout layout = *iec_layout(board_name(side, true));
  for (const LayoutSpot& cell : layout.spots) {
    inputs.add(samples, board_name(side, cell.lit == white), cell.point, Need::luminance);
  }
  return inputs;
}

// The 5 or 13 cells that have the colour of the centre.
void add_cells_like_centre(const Samples& samples, int side, bool white, Need need, IecInputs& inputs) {
  const PatternLayout layout = *iec_layout(board_name(side, white));
  for (const LayoutSpot& cell : layout.spots) {
    if (cell.lit == white) inputs.add(samples, board_name(side, white), cell.point, need);
  }
}

void report_centre(const Samples& samples, bool white, BacklightReport& report) {
  const int side = samples_of(samples, board_name(3, white), "").empty() ? 5 : 3;
  const IecQuantity quantity{white ? "luminance-white" : "luminance-black", "cd/m2", "6.1.1.4.1"};
  IecInputs inputs;
  inputs.add(samples, board_name(side, white), std::to_string((side * side + 1) / 2), Need::luminance_or_bound);
  if (!report.accepts(quantity, inputs, board_name(3, white))) return;
  report.add_measured(
      quantity, inputs.means[0].luminance,
      fmt::format("{}at the centre of {}", inputs.means[0].below ? "below this, " : "", board_name(side, white)));
}

void report_non_uniformity(const Samples& samples, int side, bool white, BacklightReport& report) {
  const std::string_view level = white ? "white" : "black";
  const IecQuantity quantity{fmt::format("lnu-{0}-{1}x{1}", level, side), "", "6.1.1.4.2"};
  const IecInputs inputs = every_cell(samples, side, white);
  if (!report.accepts(quantity, inputs, board_name(side, true) + " and " + board_name(side, false))) return;
  const std::vector<double> luminances = inputs.luminances();
  const double average = mean(luminances);
  const auto deviation = [&](double luminance) { return std::abs(luminance - average) / average; };
  const auto worst = std::max_element(luminances.begin(), luminances.end(),
                                      [&](double a, double b) { return deviation(a) < deviation(b); });
  report.add_measured(
      quantity, deviation(*worst),
      fmt::format("cell {} is furthest from the mean of {:.4g} cd/m2; the highest is {:.4g}",
                  worst - luminances.begin() + 1, average, *std::max_element(luminances.begin(), luminances.end())));
  HeatMap cells{.columns = side};
  for (const double luminance : luminances) {
    cells.cells.push_back(
        {fmt::format("{:.4g}", luminance), deviation(*worst) > 0 ? deviation(luminance) / deviation(*worst) : 0});
  }
  report.result.figures.push_back(
      {.id = fmt::format("cells-{0}-{1}x{1}", level, side),
       .title = fmt::format("Luminance of {0} in each cell, {1}x{1}", level, side),
       .caption =
           "In cd/m2, as the cells lie on the screen. The deeper the shade, the further a cell is from the mean. "
           "The non-uniformity (LNU) is the largest such distance over the mean; 0 is perfectly even.",
       .content = std::move(cells)});
}

void report_colour_uniformity(const Samples& samples, int side, BacklightReport& report) {
  const IecQuantity quantity{fmt::format("colour-uniformity-{0}x{0}", side), "delta u'v'", "6.1.2.4.3"};
  IecInputs inputs;
  add_cells_like_centre(samples, side, true, Need::colour, inputs);
  if (!report.accepts(quantity, inputs, board_name(side, true) + ", in colour")) return;
  double largest = 0;
  for (const SampleMean& first : inputs.means) {
    for (const SampleMean& second : inputs.means) {
      largest = std::max(largest, uv_distance(to_uv(*first.colour), to_uv(*second.colour)));
    }
  }
  report.add_measured(quantity, largest,
                      fmt::format("the largest difference among {} white cells", inputs.means.size()));
}

void report_contrast(const Samples& samples, BacklightReport& report) {
  IecInputs all;
  std::array<double, 2> averages{};  // Black, then white: equations 8 and 7.
  for (const bool white : {false, true}) {
    for (const int side : board_sides) {
      const std::size_t before = all.means.size();
      add_cells_like_centre(samples, side, white, white ? Need::luminance : Need::luminance_or_bound, all);
      const std::vector<double> luminances = all.luminances();
      averages.at(white ? 1 : 0) += mean(std::span(luminances).subspan(before)) / board_sides.size();
    }
  }
  const IecQuantity quantity{"contrast-ratio", "", "6.1.4.4"};
  if (!report.accepts(quantity, all, "all four checkerboards")) return;
  const bool bound = std::any_of(all.means.begin(), all.means.end(), [](const SampleMean& cell) { return cell.below; });
  report.add(quantity, bound ? Status::warn : Status::measured, averages[1] / averages[0],
             bound ? "above this: some blacks are darker than the instrument resolves" : "");
  report.add_measured({"contrast-white", "cd/m2", "6.1.4.4"}, averages[1], "the mean white of the contrast ratio");
  report.add_measured({"contrast-black", "cd/m2", "6.1.4.4"}, averages[0],
                      bound ? "its mean black is below this" : "its mean black");
}

}  // namespace

void report_checkerboards(const Samples& samples, BacklightReport& report) {
  for (const bool white : {true, false}) report_centre(samples, white, report);
  for (const int side : board_sides) {
    for (const bool white : {true, false}) report_non_uniformity(samples, side, white, report);
  }
  report_contrast(samples, report);
  for (const int side : board_sides) report_colour_uniformity(samples, side, report);
}

}  // namespace screenproof
