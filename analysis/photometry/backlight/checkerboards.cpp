#include "analysis/photometry/backlight/checkerboards.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "analysis/core/statistics.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"
#include "analysis/standards/iec_61747/layout.hpp"

namespace screenproof {
namespace {

using Need = IecInputs::Need;

constexpr std::array<int, 2> board_sides{3, 5};

std::string_view level_name(bool white) { return white ? "white" : "black"; }

std::string board_name(int side, bool white_centre) {
  return fmt::format("checker-{0}x{0}-{1}", side, level_name(white_centre));
}

// A black cell that reads as a white one was taken on the other board, or a cell along.
Samples with_lit_blacks_marked(Samples samples) {
  constexpr double most_black_over_white = 0.5;
  std::vector<Sample*> blacks;
  std::vector<double> whites;
  for (Sample& sample : samples) {
    if (!sample.pattern.starts_with("checker") || !sample.problem.empty() || sample.is_bound()) continue;
    const std::optional<LayoutSpot> cell = known_spot(PatternSet::iec, sample.pattern, sample.point);
    if (cell && cell->lit) whites.push_back(sample.luminance);
    if (cell && !cell->lit) blacks.push_back(&sample);
  }
  if (whites.empty()) return samples;
  const double white = median(whites);
  for (Sample* black : blacks) {
    if (black->luminance <= most_black_over_white * white) continue;
    black->problem =
        fmt::format("is lit ({:.4g} cd/m2) where {} is black. Check its name and cell, or measure it again",
                    black->luminance, black->pattern);
  }
  return samples;
}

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

IecCentreLuminance measure_centre(const Samples& samples, bool white) {
  int side = board_sides[0];
  if (samples_of(samples, board_name(side, white), "").empty()) side = board_sides[1];
  IecCentreLuminance centre{.white = white, .board = board_name(side, white)};
  centre.inputs.add(samples, centre.board, std::to_string((side * side + 1) / 2), Need::luminance_or_bound);
  return centre;
}

IecNonUniformity measure_non_uniformity(const Samples& samples, int side, bool white) {
  IecNonUniformity measured{.side = side, .white = white, .inputs = every_cell(samples, side, white)};
  if (!measured.inputs.usable()) return measured;
  const std::vector<double> luminances = measured.inputs.luminances();
  measured.mean_luminance = mean(luminances);
  measured.highest_luminance = std::ranges::max(luminances);
  for (const double luminance : luminances) {
    measured.deviations.push_back(std::abs(luminance - measured.mean_luminance) / measured.mean_luminance);
  }
  measured.worst_cell = std::ranges::max_element(measured.deviations) - measured.deviations.begin();
  return measured;
}

// The two sizes of board weigh the same, though one has more cells.
double add_mean_of_boards(const Samples& samples, bool white, Need need, IecInputs& inputs) {
  double average = 0;
  for (const int side : board_sides) {
    const std::size_t before = inputs.means.size();
    add_cells_like_centre(samples, side, white, need, inputs);
    const std::vector<double> luminances = inputs.luminances();
    average += mean(std::span(luminances).subspan(before)) / board_sides.size();
  }
  return average;
}

IecContrast measure_contrast(const Samples& samples) {
  IecContrast contrast;
  contrast.mean_black = add_mean_of_boards(samples, false, Need::luminance_or_bound, contrast.inputs);
  contrast.mean_white = add_mean_of_boards(samples, true, Need::luminance, contrast.inputs);
  contrast.black_is_bound = std::ranges::any_of(contrast.inputs.means, &SampleMean::below);
  return contrast;
}

IecColourUniformity measure_colour_uniformity(const Samples& samples, int side) {
  IecColourUniformity measured{.side = side};
  add_cells_like_centre(samples, side, true, Need::colour, measured.inputs);
  for (const SampleMean& first : measured.inputs.means) {
    for (const SampleMean& second : measured.inputs.means) {
      const double distance = uv_distance(to_uv(*first.colour), to_uv(*second.colour));
      measured.largest_uv_distance = std::max(measured.largest_uv_distance, distance);
    }
  }
  return measured;
}

void judge_centre(const IecCentreLuminance& centre, BacklightOutcome& outcome) {
  const IecQuantity quantity{fmt::format("luminance-{}", level_name(centre.white)), "cd/m2", "6.1.1.4.1"};
  if (!outcome.accepts(quantity, centre.inputs, board_name(board_sides[0], centre.white))) return;
  std::string message = "at the centre of " + centre.board;
  if (centre.inputs.means[0].below) message.insert(0, "below this, ");
  outcome.add_measured(quantity, centre.inputs.means[0].luminance, std::move(message));
}

void judge_non_uniformity(const IecNonUniformity& measured, BacklightOutcome& outcome) {
  const int side = measured.side;
  const IecQuantity quantity{fmt::format("lnu-{0}-{1}x{1}", level_name(measured.white), side), "", "6.1.1.4.2"};
  if (!outcome.accepts(quantity, measured.inputs, board_name(side, true) + " and " + board_name(side, false))) return;
  outcome.add_measured(quantity, measured.deviations[measured.worst_cell],
                       fmt::format("cell {} is furthest from the mean of {:.4g} cd/m2; the highest is {:.4g}",
                                   measured.worst_cell + 1, measured.mean_luminance, measured.highest_luminance));
}

void judge_contrast(const IecContrast& contrast, BacklightOutcome& outcome) {
  const IecQuantity quantity{"contrast-ratio", "", "6.1.4.4"};
  if (!outcome.accepts(quantity, contrast.inputs, "all four checkerboards")) return;
  Check& ratio = outcome.add(quantity, Status::measured, contrast.mean_white / contrast.mean_black, "");
  std::string about_black = "its mean black";
  if (contrast.black_is_bound) {
    ratio.status = Status::warn;
    ratio.message = "above this: some blacks are darker than the instrument resolves";
    about_black += " is below this";
  }
  outcome.add_measured({"contrast-white", "cd/m2", quantity.clause}, contrast.mean_white,
                       "the mean white of the contrast ratio");
  outcome.add_measured({"contrast-black", "cd/m2", quantity.clause}, contrast.mean_black, std::move(about_black));
}

void judge_colour_uniformity(const IecColourUniformity& measured, BacklightOutcome& outcome) {
  const IecQuantity quantity{fmt::format("colour-uniformity-{0}x{0}", measured.side), "delta u'v'", "6.1.2.4.3"};
  if (!outcome.accepts(quantity, measured.inputs, board_name(measured.side, true) + ", in colour")) return;
  outcome.add_measured(quantity, measured.largest_uv_distance,
                       fmt::format("the largest difference among {} white cells", measured.inputs.means.size()));
}

Figure cells_figure(const IecNonUniformity& measured) {
  const double worst = measured.deviations[measured.worst_cell];
  HeatMap cells{.columns = measured.side};
  for (std::size_t i = 0; i < measured.deviations.size(); ++i) {
    double shade = 0;
    if (worst > 0) shade = measured.deviations[i] / worst;
    cells.cells.push_back({fmt::format("{:.4g}", measured.inputs.means[i].luminance), shade});
  }
  return {.id = fmt::format("cells-{0}-{1}x{1}", level_name(measured.white), measured.side),
          .title = fmt::format("Luminance of {0} in each cell, {1}x{1}", level_name(measured.white), measured.side),
          .caption =
              "In cd/m2, as the cells lie on the screen. The deeper the shade, the further a cell is from the mean. "
              "The non-uniformity (LNU) is the largest such distance over the mean; 0 is perfectly even.",
          .content = std::move(cells)};
}

}  // namespace

IecCheckerboards measure_iec_checkerboards(const Samples& samples) {
  const Samples checked = with_lit_blacks_marked(samples);
  IecCheckerboards measured{.centres = {measure_centre(checked, true), measure_centre(checked, false)},
                            .contrast = measure_contrast(checked)};
  for (const int side : board_sides) {
    for (const bool white : {true, false}) {
      measured.non_uniformities.push_back(measure_non_uniformity(checked, side, white));
    }
    measured.colour_uniformities.push_back(measure_colour_uniformity(checked, side));
  }
  return measured;
}

void judge_iec_checkerboards(const IecCheckerboards& measured, BacklightOutcome& outcome) {
  for (const IecCentreLuminance& centre : measured.centres) judge_centre(centre, outcome);
  for (const IecNonUniformity& cells : measured.non_uniformities) judge_non_uniformity(cells, outcome);
  judge_contrast(measured.contrast, outcome);
  for (const IecColourUniformity& cells : measured.colour_uniformities) judge_colour_uniformity(cells, outcome);
}

std::vector<Figure> iec_checkerboard_figures(const IecCheckerboards& measured) {
  std::vector<Figure> figures;
  for (const IecNonUniformity& cells : measured.non_uniformities) {
    if (cells.inputs.usable()) figures.push_back(cells_figure(cells));
  }
  return figures;
}

}  // namespace screenproof
