#pragma once

// What the lens does to the light: shading toward the corners, radial distortion, and stray light.

#include <optional>
#include <vector>

#include "calibration/merge.hpp"

namespace screenproof {

// Beyond these a photo is taken to show something else than was asked for.
constexpr double least_flat_response = 0.1;
constexpr double most_distortion = 0.12;
constexpr double most_stray_light = 0.03;

// Fills in the profile's flat fields, one for each aperture, and adds dead pixels to the bad ones. The profile has
// its dark and exposure models. Throws RetakeNeeded.
void fit_flat_fields(const std::vector<Path>& files, Profile& profile);

// Divides by the flat field of the nearest aperture.
void remove_shading(MergedLight& light, const Profile& profile);

struct ScreenSighting {
  double distortion = 0;
  Point centre;  // In working pixels.
  double edge_error_px = 0;
};
// From the curve of a flat, lit screen's edges. Throws RetakeNeeded.
ScreenSighting sight_screen(const SensorImage& light);

// For each pixel of the undistorted image, where the lens put its light. Nothing of the frame is cropped.
Image<Point> distorted_positions(PixelSize size, double distortion);

}  // namespace screenproof
