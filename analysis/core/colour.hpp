#pragma once

#include <array>

namespace screenproof {

// CIE 1931 tristimulus values; `y` is the luminance in cd/m2.
struct Xyz {
  double x = 0;
  double y = 0;
  double z = 0;
};

// CIE 1931 x, y.
struct Chromaticity {
  double x = 0;
  double y = 0;
};

// CIE 1976 u', v'.
struct Uv {
  double u = 0;
  double v = 0;
};

struct Primaries {
  Chromaticity red;
  Chromaticity green;
  Chromaticity blue;
  Chromaticity white;
};

constexpr Chromaticity d65_white{0.3127, 0.3290};
constexpr Primaries bt709_primaries{{0.640, 0.330}, {0.300, 0.600}, {0.150, 0.060}, d65_white};
constexpr Primaries p3_d65_primaries{{0.680, 0.320}, {0.265, 0.690}, {0.150, 0.060}, d65_white};
constexpr Primaries bt2020_primaries{{0.708, 0.292}, {0.170, 0.797}, {0.131, 0.046}, d65_white};

Xyz to_xyz(Chromaticity colour, double luminance);
// NaN for black.
Chromaticity to_chromaticity(Xyz colour);
Uv to_uv(Chromaticity colour);

using Vector3 = std::array<double, 3>;
// Row by row.
using Matrix3 = std::array<Vector3, 3>;

Vector3 multiply(const Matrix3& matrix, const Vector3& vector);
Matrix3 multiply(const Matrix3& left, const Matrix3& right);
// Not finite for a singular matrix.
Matrix3 inverse(const Matrix3& matrix);
// RGB (1, 1, 1) gives the white point at Y = 1.
Matrix3 xyz_from_rgb(const Primaries& primaries);

// SMPTE ST 2084. The signal runs from 0 to 1; luminance is in cd/m2.
double pq_from_luminance(double luminance);
double luminance_from_pq(double signal);

}  // namespace screenproof
