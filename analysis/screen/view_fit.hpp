#pragma once

#include <span>

#include "analysis/screen/screen.hpp"

namespace screenproof {

// An edge says where a point of the screen lies across it, but not along it.
struct EdgePoint {
  Point on_screen;
  Point in_image;
  Point outward;  // A unit vector in the image.
};

double edge_error_px(const ScreenView& view, const EdgePoint& point);

// Least squares from `start`, in which points further off than `outlier_px` count for nothing.
ScreenView fit_view(const ScreenView& start, std::span<const EdgePoint> points, double outlier_px);

}  // namespace screenproof
