#pragma once

// The matrix from an instrument's own colours to XYZ, from patches that a reference meter has read too. It holds for
// displays whose red, green and blue have the spectra of the one that was measured.

#include <optional>
#include <string>
#include <vector>

#include "calibration/profile.hpp"

namespace screenproof {

struct ReferencePatch {
  std::string name;
  Vector3 light{};                     // The instrument's.
  double luminance = 0;                // The reference meter's, in cd/m2.
  std::optional<Chromaticity> colour;  // Likewise.
};

struct PatchResidual {
  ReferencePatch patch;
  double luminance_error = 0;      // Relative, with its sign.
  std::optional<double> xy_error;  // The larger of the errors in x and in y.
};

struct ColourFit {
  ColourMethod method = ColourMethod::luminance_only;
  Matrix3 xyz_from_light{};
  std::vector<PatchResidual> residuals;
};

// Four colours take the method of Ohno and Hardis, and more take least squares. If the patches or the instrument do
// not tell three primaries apart, only the middle channel is scaled, to luminance. Throws RetakeNeeded.
ColourFit fit_colour(const std::vector<ReferencePatch>& patches);

}  // namespace screenproof
