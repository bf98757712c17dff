#include "analysis/screen/view_fit.hpp"

#include <cmath>

#include "analysis/core/least_squares.hpp"

namespace screenproof {
namespace {

// Four corners before distortion, then the distortion and the two sags.
constexpr std::size_t parameter_count = 11;
constexpr std::size_t first_shape_parameter = 8;
using Parameters = std::array<double, parameter_count>;

Parameters parameters_of(ScreenView view) {
  Parameters parameters{0, 0, 0, 0, 0, 0, 0, 0, view.distortion, view.top_sag, view.bottom_sag};
  view.distortion = 0;
  const Corners corners = view.corners();
  for (std::size_t i = 0; i < 4; ++i) {
    parameters[2 * i] = corners[i].x;
    parameters[2 * i + 1] = corners[i].y;
  }
  return parameters;
}

ScreenView view_of(const Parameters& p, ScreenView lens) {
  const Corners corners{{{p[0], p[1]}, {p[2], p[3]}, {p[4], p[5]}, {p[6], p[7]}}};
  lens.homography = ScreenView::from_corners(corners, {}).homography;
  lens.distortion = p[8];
  lens.top_sag = p[9];
  lens.bottom_sag = p[10];
  return lens;
}

}  // namespace

double edge_error_px(const ScreenView& view, const EdgePoint& point) {
  return dot(point.in_image - view.image_from_screen(point.on_screen), point.outward);
}

ScreenView fit_view(const ScreenView& start, std::span<const EdgePoint> points, double outlier_px) {
  constexpr int iterations = 3;
  constexpr double nudge = 1e-4;
  // Against an edge error of one pixel. They matter only where an edge is mostly dark.
  constexpr double corner_prior_px = 100;
  constexpr double distortion_prior = 0.1;
  constexpr double sag_prior = 0.02;
  Parameters parameters = parameters_of(start);
  for (int iteration = 0; iteration < iterations; ++iteration) {
    const ScreenView view = view_of(parameters, start);
    std::array<ScreenView, parameter_count> nudged;
    LeastSquares system(parameter_count);
    for (std::size_t i = 0; i < parameter_count; ++i) {
      Parameters moved = parameters;
      moved[i] += nudge;
      nudged[i] = view_of(moved, start);
      Parameters alone{};
      alone[i] = 1;
      // The corners are held to where they are, and the shape to none.
      if (i < first_shape_parameter) {
        system.add(alone, 0, 1 / (corner_prior_px * corner_prior_px));
      } else if (i == first_shape_parameter) {
        system.add(alone, -parameters[i], 1 / (distortion_prior * distortion_prior));
      } else {
        system.add(alone, -parameters[i], 1 / (sag_prior * sag_prior));
      }
    }
    for (const EdgePoint& point : points) {
      const double error = edge_error_px(view, point);
      Parameters slopes{};
      for (std::size_t i = 0; i < parameter_count; ++i) slopes[i] = (error - edge_error_px(nudged[i], point)) / nudge;
      system.add(slopes, error, tukey_weight(error / outlier_px));
    }
    const std::vector<double> step = system.solve();
    for (std::size_t i = 0; i < parameter_count; ++i) parameters[i] += step[i];
  }
  return view_of(parameters, start);
}

}  // namespace screenproof
