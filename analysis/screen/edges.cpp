#include "analysis/screen/edges.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// In samples of a profile.
struct Fall {
  double middle = 0;
  double sigma = 0;
};

// The fall from light to dark that is nearest to the middle of a profile, which runs outward.
std::optional<Fall> nearest_fall(const std::vector<double>& profile, double least_light) {
  constexpr double search_level = 0.4;
  constexpr double brightest_outside = 0.62;
  constexpr double quartile_range_in_sigmas = 1.349;
  const int last = static_cast<int>(profile.size()) - 1;
  const int middle = last / 2;
  const double brightest = *std::max_element(profile.begin(), profile.begin() + middle + 1);
  const double level = std::lerp(*std::min_element(profile.begin() + middle, profile.end()), brightest, search_level);
  std::optional<int> found;
  for (int i = 0; i < last; ++i) {
    const bool falls = profile[i] >= level && profile[i + 1] < level;
    if (falls && (!found || std::abs(i - middle) < std::abs(*found - middle))) found = i;
  }
  if (!found) return std::nullopt;

  int inside = *found;
  int outside = *found + 1;
  while (inside > 0 && profile[inside - 1] > profile[inside]) --inside;
  while (outside < last && profile[outside + 1] < profile[outside]) ++outside;
  if (profile[inside] < least_light || profile[outside] > brightest_outside * profile[inside]) return std::nullopt;
  const auto crossing = [&](double part) {
    const double wanted = std::lerp(profile[outside], profile[inside], part);
    int i = inside;
    while (i + 1 < outside && profile[i + 1] > wanted) ++i;
    return i + (profile[i] - wanted) / (profile[i] - profile[i + 1]);
  };
  return Fall{crossing(0.5), (crossing(0.25) - crossing(0.75)) / quartile_range_in_sigmas};
}

}  // namespace

MeasuredEdges measure_edges(const Plane& light, const ScreenView& view, double reach_px, double least_light) {
  constexpr int stations = MeasuredEdges::stations_per_side;
  constexpr std::array<Point, 5> around{{{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}}};
  const double step_px = std::max(0.7, reach_px / 20);
  const int half = static_cast<int>(std::ceil(reach_px / step_px));
  std::vector<double> profile(2 * half + 1);
  std::vector<double> sigmas;
  MeasuredEdges edges;
  for (std::size_t side = 0; side < 4; ++side) {
    const Point stride = (around[side + 1] - around[side]) * (1.0 / (stations + 1));
    for (int station = 1; station <= stations; ++station) {
      const Point on_screen = around[side] + stride * station;
      const Point expected = view.image_from_screen(on_screen);
      const Point tangent = view.image_from_screen(on_screen + stride * 0.25) - expected;
      const Point outward = Point{tangent.y, -tangent.x} * (1 / length(tangent));
      for (int i = -half; i <= half; ++i) {
        const Point at = expected + outward * (i * step_px);
        profile[i + half] = (sample(light, at - tangent) + sample(light, at) + sample(light, at + tangent)) / 3;
      }
      const std::optional<Fall> fall = nearest_fall(profile, least_light);
      if (!fall) continue;
      edges.points.push_back({on_screen, expected + outward * ((fall->middle - half) * step_px), outward});
      sigmas.push_back(fall->sigma * step_px);
    }
  }
  if (!sigmas.empty()) edges.blur_px = median(sigmas);
  return edges;
}

}  // namespace screenproof
