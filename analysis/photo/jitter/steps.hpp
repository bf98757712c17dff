#pragma once

// Steps in log light across zone borders. Vignetting and mura are smooth across a border, while a difference in
// frame duration is a step exactly on it. The same fit on lines where no border is shows how far a step can be
// trusted, and picks the width of the fit.

#include <vector>

#include "analysis/photo/jitter/zones.hpp"

namespace screenproof {

struct BorderStep {
  int from_zone = 0;
  int to_zone = 0;  // The next to the right, or below.
  double step = 0;  // log(to / from).
  double sigma = 0;
};

struct LogLight {
  Plane values;  // The natural logarithm.
  bool is_flattened = false;
};

// A `flat` photo of plain gray is divided out.
LogLight log_light(const Canvas& canvas, const Canvas* flat);

// Borders that are covered are left out.
std::vector<BorderStep> border_steps(const LogLight& light, const Canvas& canvas, const ZoneLayout& layout);

// Another rate's grid, if the photo plainly shows it where `layout` has no borders.
std::optional<BoxGrid> contradicting_grid(const LogLight& light, const ZoneLayout& layout);

}  // namespace screenproof
