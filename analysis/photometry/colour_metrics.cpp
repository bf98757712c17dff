#include "analysis/photometry/colour_metrics.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "analysis/core/geometry.hpp"
#include "analysis/standards/displayhdr/layout.hpp"
#include "analysis/standards/iec_61747/conditions.hpp"

namespace screenproof {
namespace {

using Polygon = std::vector<Point>;

// In 4096ths.
constexpr Matrix3 lms_from_bt2020{{{1688, 2146, 262}, {683, 2951, 462}, {99, 309, 3688}}};
constexpr Matrix3 ictcp_from_lms{{{2048, 2048, 0}, {6610, -13613, 7003}, {17933, -17390, -543}}};
constexpr double matrix_unit = 4096;

double signed_area(const Polygon& polygon) {
  double twice = 0;
  for (std::size_t i = 0; i < polygon.size(); ++i) twice += cross(polygon[i], polygon[(i + 1) % polygon.size()]);
  return twice / 2;
}

Polygon anticlockwise(const Gamut& gamut) {
  Polygon polygon;
  for (const Uv corner : gamut) polygon.push_back({corner.u, corner.v});
  if (signed_area(polygon) < 0) std::reverse(polygon.begin(), polygon.end());
  return polygon;
}

// One step of Sutherland and Hodgman's clipping.
Polygon part_left_of(const Polygon& polygon, Point from, Point to) {
  Polygon kept;
  for (std::size_t i = 0; i < polygon.size(); ++i) {
    const Point start = polygon[i];
    const Point end = polygon[(i + 1) % polygon.size()];
    const double start_side = cross(to - from, start - from);
    const double end_side = cross(to - from, end - from);
    if (start_side >= 0) kept.push_back(start);
    if (start_side * end_side < 0) kept.push_back(start + (end - start) * (start_side / (start_side - end_side)));
  }
  return kept;
}

}  // namespace

Vector3 ictcp_from_xyz(Xyz colour) {
  const Vector3 rgb = multiply(inverse(xyz_from_rgb(bt2020_primaries)), Vector3{colour.x, colour.y, colour.z});
  Vector3 lms = multiply(lms_from_bt2020, rgb);
  for (double& response : lms) response = pq_from_luminance(std::max(response / matrix_unit, 0.0));
  Vector3 ictcp = multiply(ictcp_from_lms, lms);
  for (double& component : ictcp) component /= matrix_unit;
  return ictcp;
}

double delta_itp(const Vector3& first, const Vector3& second) {
  constexpr double noticeable_steps = 720;
  return noticeable_steps * std::hypot(first[0] - second[0], (first[1] - second[1]) / 2, first[2] - second[2]);
}

double luminance_of_pq_code(int code) { return luminance_from_pq(static_cast<double>(code) / highest_pq_code); }

Gamut gamut_of(const Primaries& primaries) {
  return {to_uv(primaries.red), to_uv(primaries.green), to_uv(primaries.blue)};
}

double coverage_percent(const Gamut& display, const Gamut& target) {
  const Polygon whole = anticlockwise(target);
  Polygon shared = anticlockwise(display);
  for (std::size_t i = 0; i < whole.size(); ++i) shared = part_left_of(shared, whole[i], whole[(i + 1) % whole.size()]);
  return std::clamp(100 * signed_area(shared) / signed_area(whole), 0.0, 100.0);
}

double gamut_area_percent(const Gamut& gamut) {
  return iec_2016::gamut_area_factor * 2 * signed_area(anticlockwise(gamut));
}

double uv_distance(Uv first, Uv second) { return std::hypot(first.u - second.u, first.v - second.v); }

}  // namespace screenproof
