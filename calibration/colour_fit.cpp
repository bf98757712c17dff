#include "calibration/colour_fit.hpp"

#include <Eigen/Cholesky>
#include <algorithm>
#include <cmath>

#include "analysis/core/geometry.hpp"
#include "analysis/core/statistics.hpp"
#include "calibration/retake.hpp"

namespace screenproof {
namespace {

using Patches = std::vector<ReferencePatch>;

Vector3 reference_xyz(const ReferencePatch& patch) {
  const Xyz xyz = to_xyz(*patch.colour, patch.luminance);
  return {xyz.x, xyz.y, xyz.z};
}

Vector3 own_light(const ReferencePatch& patch) { return patch.light; }

double sum_of(const Vector3& colour) { return colour[0] + colour[1] + colour[2]; }

// Whether three of the colours make a triangle of some size, in chromaticity.
bool span_a_gamut(const Patches& patches, Vector3 (*colour_of)(const ReferencePatch&)) {
  constexpr double least_area = 0.01;  // A tenth of BT.709's in x, y.
  std::vector<Point> points;
  for (const ReferencePatch& patch : patches) {
    const Vector3 colour = colour_of(patch);
    points.push_back({colour[0] / sum_of(colour), colour[1] / sum_of(colour)});
  }
  for (const Point a : points) {
    for (const Point b : points) {
      if (std::any_of(points.begin(), points.end(), [&](Point c) { return cross(b - a, c - a) / 2 > least_area; }))
        return true;
    }
  }
  return false;
}

// The three primaries as columns, each at the strength that it has in white. Nothing unless white lies among them.
std::optional<Matrix3> balanced_primaries(const Patches& white_last, Vector3 (*colour_of)(const ReferencePatch&)) {
  Matrix3 primaries{};
  for (std::size_t column = 0; column < 3; ++column) {
    for (std::size_t row = 0; row < 3; ++row) primaries[row][column] = colour_of(white_last[column])[row];
  }
  const Vector3 strength = multiply(inverse(primaries), colour_of(white_last[3]));
  if (!std::all_of(strength.begin(), strength.end(), [](double part) { return std::isfinite(part) && part > 0; })) {
    return std::nullopt;
  }
  for (Vector3& row : primaries) {
    for (std::size_t column = 0; column < 3; ++column) row[column] *= strength[column];
  }
  return primaries;
}

// It uses the primaries' chromaticities alone, so a display that dims full screens does not disturb it.
std::optional<Matrix3> four_colour_matrix(Patches patches) {
  const auto distance_from_white = [](const ReferencePatch& patch) {
    return std::hypot(patch.colour->x - d65_white.x, patch.colour->y - d65_white.y);
  };
  std::stable_sort(patches.begin(), patches.end(),
                   [&](const auto& a, const auto& b) { return distance_from_white(a) > distance_from_white(b); });
  const std::optional<Matrix3> reference = balanced_primaries(patches, reference_xyz);
  const std::optional<Matrix3> own = balanced_primaries(patches, own_light);
  if (!reference || !own) return std::nullopt;
  return multiply(*reference, inverse(*own));
}

// Errors count relative to each patch's own size, since the tolerances are relative: Y to Y, and X and Z to X + Y + Z.
// LeastSquares would round differently, and the same photos must keep giving the same profile to the last digit.
Matrix3 least_squares_matrix(const Patches& patches) {
  Matrix3 matrix{};
  for (std::size_t row = 0; row < 3; ++row) {
    Eigen::Matrix3d normal = Eigen::Matrix3d::Zero();
    Eigen::Vector3d target = Eigen::Vector3d::Zero();
    for (const ReferencePatch& patch : patches) {
      const Vector3 xyz = reference_xyz(patch);
      double size = sum_of(xyz);
      if (row == 1) size = xyz[1];
      const Eigen::Vector3d light = Eigen::Vector3d(patch.light[0], patch.light[1], patch.light[2]) / size;
      normal += light * light.transpose();
      target += light * (xyz[row] / size);
    }
    const Eigen::Vector3d solved = normal.ldlt().solve(target);
    matrix[row] = {solved(0), solved(1), solved(2)};
  }
  return matrix;
}

Matrix3 luminance_only_matrix(const Patches& patches) {
  std::vector<double> scales;
  for (const ReferencePatch& patch : patches) scales.push_back(patch.luminance / patch.light[1]);
  return {Vector3{}, Vector3{0, median(scales), 0}, Vector3{}};
}

}  // namespace

ColourFit fit_colour(const std::vector<ReferencePatch>& patches) {
  constexpr std::size_t four_colours = 4;
  Patches coloured;
  std::copy_if(patches.begin(), patches.end(), std::back_inserter(coloured),
               [](const auto& patch) { return patch.colour.has_value(); });

  ColourFit fit;
  if (coloured.size() < four_colours || !span_a_gamut(coloured, reference_xyz) || !span_a_gamut(coloured, own_light)) {
    fit.xyz_from_light = luminance_only_matrix(patches);
  } else {
    std::optional<Matrix3> exact;
    if (coloured.size() == four_colours) exact = four_colour_matrix(coloured);
    if (exact) {
      fit.method = ColourMethod::four_colour;
      fit.xyz_from_light = *exact;
    } else {
      fit.method = ColourMethod::least_squares;
      fit.xyz_from_light = least_squares_matrix(coloured);
    }
  }
  if (!(sum_of(fit.xyz_from_light[1]) > 0)) {
    throw RetakeNeeded("the photos do not match the reference readings. Check that each row names the right photo");
  }

  for (const ReferencePatch& patch : patches) {
    const Vector3 xyz = multiply(fit.xyz_from_light, patch.light);
    PatchResidual residual{patch, xyz[1] / patch.luminance - 1, std::nullopt};
    if (patch.colour && fit.method != ColourMethod::luminance_only) {
      const Chromaticity read = to_chromaticity({xyz[0], xyz[1], xyz[2]});
      residual.xy_error = std::max(std::abs(read.x - patch.colour->x), std::abs(read.y - patch.colour->y));
    }
    fit.residuals.push_back(std::move(residual));
  }
  return fit;
}

}  // namespace screenproof
