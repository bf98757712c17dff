#pragma once

// IEC 61747-30-4 clauses 6.1.2.4.1, 6.1.2.4.2 and 6.1.3: how the light at the screen's centre depends on the signal
// level and on the lit area, both of which a dynamic backlight follows. The display is assumed to have settled on
// each pattern before it was read.

#include <optional>
#include <string>
#include <vector>

#include "analysis/photometry/backlight/quantity.hpp"
#include "analysis/photometry/colour_metrics.hpp"

namespace screenproof {

// The full screens at one signal level.
struct IecSignalLevel {
  struct Colour {
    std::string name;
    SampleMean mean;
  };
  int percent = 0;
  IecInputs primaries;
  std::vector<Colour> colours;  // Those of red, green, blue and gray that were validly measured.
  std::optional<Gamut> gamut;   // If the primaries are usable.
};

struct IecChromaticity {
  IecInputs white;
  std::string white_pattern;           // Without full-white, a checkerboard's centre serves.
  std::vector<IecSignalLevel> levels;  // Falling.
};

IecChromaticity measure_iec_chromaticity(const Samples& samples);
void judge_iec_chromaticity(const IecChromaticity& measured, BacklightOutcome& outcome);
std::vector<Figure> iec_chromaticity_figures(const IecChromaticity& measured);

// One quantity over the ten windows. It has values only if its inputs are usable.
struct IecWindowSeries {
  IecInputs inputs;
  std::vector<double> values;
  double spread_percent = 0;  // Equations 3 to 5: the range over the mean.
};

struct IecWindows {
  IecWindowSeries luminance;
  IecWindowSeries x;
  IecWindowSeries y;
};

IecWindows measure_iec_windows(const Samples& samples);
void judge_iec_windows(const IecWindows& measured, BacklightOutcome& outcome);
std::vector<Figure> iec_window_figures(const IecWindows& measured);

}  // namespace screenproof
