#pragma once

// The figures that DisplayHDR and IEC results share.

#include <string>
#include <vector>

#include "analysis/core/figure.hpp"
#include "analysis/photometry/colour_metrics.hpp"
#include "analysis/photometry/samples/map_spots.hpp"

namespace screenproof {

// The screen in false colour, with its spots and a scale. `name` is the image's.
Figure luminance_map_figure(const std::string& name, const MeasuredMap& map);
// Every sample, as a table.
Figure samples_figure(const Samples& samples);

Series gamut_outline(std::string name, const Gamut& gamut, Series::Style style);
// The u'v' diagram.
Figure gamut_figure(std::vector<Series> outlines, std::string caption);

}  // namespace screenproof
