#pragma once

// What the sensor gives with the lens capped: an offset, a dark current that grows with time and ISO, hot pixels,
// and noise.

#include <vector>

#include "calibration/sensor_image.hpp"

namespace screenproof {

// How far noise is taken to reach.
constexpr double noise_deviations = 3;

// Fills in the profile's dark model and bad pixels. Throws RetakeNeeded.
void fit_dark(const std::vector<Path>& files, Profile& profile);

void subtract_dark(SensorImage& image, const DarkModel& dark);

// The standard deviation of a small spot's mean signal in a shot with these settings.
double spot_noise_at(const DarkModel& dark, const CameraSettings& settings);

// Adds the pixels at which `residual` is further from its median than both `least` and its own noise allow. Throws
// RetakeNeeded, with `advice`, if that makes too many.
void add_outliers(const Plane& residual, double least, std::vector<int>& bad_pixels, const std::string& advice);

}  // namespace screenproof
