#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace screenproof {

// Weighted linear least squares for up to a few hundred unknowns, by the normal equations.
class LeastSquares {
 public:
  explicit LeastSquares(std::size_t unknowns);

  // The observation that `terms` times the unknowns is `value`.
  void add(std::span<const double> terms, double value, double weight = 1);
  // An unknown that the observations leave open is zero.
  std::vector<double> solve() const;
  // Row by row, where each weight was the inverse of its observation's variance.
  std::vector<double> covariance() const;

 private:
  std::size_t unknowns_;
  std::vector<double> normal_;
  std::vector<double> right_side_;
};

// Falls from 1 for no error to 0 for an error of 1 or more.
inline double tukey_weight(double error) { return error * error < 1 ? (1 - error * error) * (1 - error * error) : 0; }

}  // namespace screenproof
