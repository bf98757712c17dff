#include "analysis/core/colour.hpp"

#include <algorithm>
#include <cmath>

namespace screenproof {
namespace {

constexpr double pq_peak_luminance = 10000;
constexpr double pq_m1 = 2610.0 / 16384;
constexpr double pq_m2 = 2523.0 / 32;
constexpr double pq_c1 = 3424.0 / 4096;
constexpr double pq_c2 = 2413.0 / 128;
constexpr double pq_c3 = 2392.0 / 128;

}  // namespace

Xyz to_xyz(Chromaticity colour, double luminance) {
  const double sum = luminance / colour.y;
  return {colour.x * sum, luminance, (1 - colour.x - colour.y) * sum};
}

Chromaticity to_chromaticity(Xyz colour) {
  const double sum = colour.x + colour.y + colour.z;
  return {colour.x / sum, colour.y / sum};
}

Uv to_uv(Chromaticity colour) {
  const double divisor = 3 - 2 * colour.x + 12 * colour.y;
  return {4 * colour.x / divisor, 9 * colour.y / divisor};
}

Vector3 multiply(const Matrix3& matrix, const Vector3& vector) {
  Vector3 product{};
  for (int row = 0; row < 3; ++row) {
    for (int k = 0; k < 3; ++k) product[row] += matrix[row][k] * vector[k];
  }
  return product;
}

Matrix3 multiply(const Matrix3& left, const Matrix3& right) {
  Matrix3 product{};
  for (int column = 0; column < 3; ++column) {
    const Vector3 mapped = multiply(left, Vector3{right[0][column], right[1][column], right[2][column]});
    for (int row = 0; row < 3; ++row) product[row][column] = mapped[row];
  }
  return product;
}

Matrix3 inverse(const Matrix3& matrix) {
  const auto cofactor = [&](int row, int column) {
    const Vector3& next = matrix[(row + 1) % 3];
    const Vector3& last = matrix[(row + 2) % 3];
    return next[(column + 1) % 3] * last[(column + 2) % 3] - next[(column + 2) % 3] * last[(column + 1) % 3];
  };
  double determinant = 0;
  for (int column = 0; column < 3; ++column) determinant += matrix[0][column] * cofactor(0, column);
  Matrix3 inverted{};
  for (int i = 0; i < 3; ++i) {
    for (int j = 0; j < 3; ++j) inverted[i][j] = cofactor(j, i) / determinant;
  }
  return inverted;
}

Matrix3 xyz_from_rgb(const Primaries& primaries) {
  const auto& [red, green, blue, white_point] = primaries;
  Matrix3 matrix{{{red.x, green.x, blue.x},
                  {red.y, green.y, blue.y},
                  {1 - red.x - red.y, 1 - green.x - green.y, 1 - blue.x - blue.y}}};
  const Xyz white = to_xyz(white_point, 1);
  const Vector3 strength = multiply(inverse(matrix), Vector3{white.x, white.y, white.z});
  for (Vector3& row : matrix) {
    for (int column = 0; column < 3; ++column) row[column] *= strength[column];
  }
  return matrix;
}

double pq_from_luminance(double luminance) {
  const double power = std::pow(std::max(luminance, 0.0) / pq_peak_luminance, pq_m1);
  return std::pow((pq_c1 + pq_c2 * power) / (1 + pq_c3 * power), pq_m2);
}

double luminance_from_pq(double signal) {
  const double root = std::pow(std::max(signal, 0.0), 1 / pq_m2);
  return pq_peak_luminance * std::pow(std::max(root - pq_c1, 0.0) / (pq_c2 - pq_c3 * root), 1 / pq_m1);
}

}  // namespace screenproof
