#pragma once

// The response curve and the true exposures, from photos of one steady scene.
//
// Between two shots, every part of the scene changes by the same factor. That factor is the ratio of their true
// exposures, and the curve is the one that makes it equal for dark and bright parts. Both are fitted together, so a
// shutter that is off its mark is not mistaken for a bent response. Shots at another ISO or aperture give those
// settings' factors.

#include <vector>

#include "calibration/sensor_image.hpp"

namespace screenproof {

struct LinearityFit {
  ExposureModel model;
  double residual = 0;  // How closely the shots then agree: rms, relative.
};

// `profile` has its dark model. Throws RetakeNeeded.
LinearityFit fit_linearity(const std::vector<Path>& files, const Profile& profile);

// The largest relative departure from a straight line, up to the highest trusted signal.
double nonlinearity_of(const ExposureModel& model);

}  // namespace screenproof
