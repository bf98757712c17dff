#include "analysis/core/least_squares.hpp"

#include <Eigen/Cholesky>

namespace screenproof {
namespace {

Eigen::MatrixXd solved(const std::vector<double>& normal, const Eigen::MatrixXd& right_sides) {
  const Eigen::Index size = right_sides.rows();
  return Eigen::MatrixXd(Eigen::Map<const Eigen::MatrixXd>(normal.data(), size, size)).ldlt().solve(right_sides);
}

std::vector<double> values_of(const Eigen::MatrixXd& matrix) { return {matrix.data(), matrix.data() + matrix.size()}; }

}  // namespace

LeastSquares::LeastSquares(std::size_t unknowns)
    : unknowns_(unknowns), normal_(unknowns * unknowns), right_side_(unknowns) {}

void LeastSquares::add(std::span<const double> terms, double value, double weight) {
  for (std::size_t i = 0; i < unknowns_; ++i) {
    if (terms[i] == 0) continue;
    const double weighted = weight * terms[i];
    right_side_[i] += weighted * value;
    for (std::size_t j = i; j < unknowns_; ++j) normal_[i * unknowns_ + j] += weighted * terms[j];
  }
}

std::vector<double> LeastSquares::solve() const {
  const auto size = static_cast<Eigen::Index>(unknowns_);
  return values_of(solved(normal_, Eigen::Map<const Eigen::MatrixXd>(right_side_.data(), size, 1)));
}

std::vector<double> LeastSquares::covariance() const {
  const auto size = static_cast<Eigen::Index>(unknowns_);
  return values_of(solved(normal_, Eigen::MatrixXd::Identity(size, size)));
}

}  // namespace screenproof
