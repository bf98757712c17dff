#pragma once

// Judges a calibration against the standards' tolerances for instruments, and shows what it found.

#include "analysis/core/result.hpp"
#include "calibration/colour_fit.hpp"

namespace screenproof {

// Adds the checks `luminance-` and `colour-` with `displayhdr` and `iec`, and the table of residuals.
Accuracy judge_accuracy(const ColourFit& fit, Result& result);

// The response curve and the flat field.
void add_profile_figures(const Profile& profile, Result& result);

}  // namespace screenproof
