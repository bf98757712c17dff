#pragma once

// IEC 61747-30-4 clauses 6.1.1, 6.1.2.4.3 and 6.1.4: luminance, uniformity and contrast, from two pairs of
// checkerboards. Each cell is white in one board of a pair and black in the other, so a pair gives both levels
// everywhere. Luminances are in cd/m2, and a struct's numbers hold only if its inputs are usable.

#include <cstddef>
#include <string>
#include <vector>

#include "analysis/photometry/backlight/quantity.hpp"

namespace screenproof {

struct IecCentreLuminance {
  bool white = false;
  std::string board;
  IecInputs inputs;  // The one cell.
};

struct IecNonUniformity {
  int side = 0;  // In cells.
  bool white = false;
  IecInputs inputs;  // Every cell, in reading order.
  double mean_luminance = 0;
  double highest_luminance = 0;
  std::vector<double> deviations;  // Each cell's distance from the mean, over the mean.
  std::size_t worst_cell = 0;      // From 0.
};

struct IecContrast {
  IecInputs inputs;
  double mean_white = 0;        // Equation 7.
  double mean_black = 0;        // Equation 8.
  bool black_is_bound = false;  // Some blacks are darker than the instrument resolves.
};

struct IecColourUniformity {
  int side = 0;
  IecInputs inputs;
  double largest_uv_distance = 0;
};

struct IecCheckerboards {
  std::vector<IecCentreLuminance> centres;
  std::vector<IecNonUniformity> non_uniformities;
  IecContrast contrast;
  std::vector<IecColourUniformity> colour_uniformities;
};

IecCheckerboards measure_iec_checkerboards(const Samples& samples);
void judge_iec_checkerboards(const IecCheckerboards& measured, BacklightOutcome& outcome);
std::vector<Figure> iec_checkerboard_figures(const IecCheckerboards& measured);

}  // namespace screenproof
