#include "analysis/standards/temporal_limits.hpp"

#include <algorithm>
#include <cmath>
#include <span>

#include "analysis/core/colour.hpp"
#include "analysis/core/geometry.hpp"

namespace screenproof {
namespace {

// Level before the first point, and zero after the last.
double interpolate(std::span<const Point> curve, double x) {
  if (x <= curve.front().x) return curve.front().y;
  for (std::size_t i = 1; i < curve.size(); ++i) {
    const Point step = curve[i] - curve[i - 1];
    if (x <= curve[i].x) return curve[i - 1].y + step.y * (x - curve[i - 1].x) / step.x;
  }
  return 0;
}

}  // namespace

double flicker_weight(double hz) {
  // 0, -3, -6, -12 and -40 dB.
  constexpr std::array<Point, 6> weights{
      {{20, 1}, {30, 0.707946}, {40, 0.501187}, {50, 0.251189}, {60, 0.01}, {63, 0}}};
  return interpolate(weights, hz);
}

std::optional<double> delta_pq_tolerance(std::size_t from, std::size_t to) {
  constexpr std::array<std::array<int, 9>, 9> tolerances{{{0, 0, 18, 18, 18, 18, 18, 18, 15},
                                                          {0, 0, 15, 15, 18, 18, 18, 18, 10},
                                                          {0, 0, 0, 13, 15, 15, 15, 18, 10},
                                                          {0, 0, 20, 0, 10, 15, 15, 15, 10},
                                                          {0, 0, 20, 20, 0, 10, 10, 10, 10},
                                                          {0, 0, 20, 20, 15, 0, 8, 10, 10},
                                                          {0, 0, 30, 20, 20, 13, 0, 8, 10},
                                                          {0, 0, 30, 20, 20, 20, 12, 0, 5},
                                                          {0, 0, 30, 30, 20, 20, 10, 10, 0}}};
  const int tolerance = tolerances.at(from).at(to);
  return tolerance > 0 ? std::optional<double>(tolerance) : std::nullopt;
}

double ten_bit_pq(double luminance) { return 1023 * pq_from_luminance(std::max(0.0, luminance)); }

double gray_luminance(int code, double gamma) {
  return reference_gray_luminance * std::pow(1.0 * code / gray_to_gray_codes[reference_gray_level], gamma);
}

double temporal_contrast_sensitivity(double hz) {
  constexpr std::array<Point, 17> percent{{{1.6, 17.8},
                                           {2.7, 17.9},
                                           {4, 32.9},
                                           {5.1, 45.3},
                                           {6.8, 50.3},
                                           {8.8, 72.5},
                                           {10.7, 96.7},
                                           {12.7, 101.5},
                                           {16.2, 91.3},
                                           {19.8, 78.8},
                                           {24, 59.8},
                                           {28, 29.9},
                                           {32, 23},
                                           {40, 5.89},
                                           {54, 1.23},
                                           {64, 0.79},
                                           {75, 0.60}}};
  return interpolate(percent, hz) / 100;
}

}  // namespace screenproof
