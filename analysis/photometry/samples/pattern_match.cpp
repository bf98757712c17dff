#include "analysis/photometry/samples/pattern_match.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// Half the step from one IEC window to the next, and over twice the white patch's motion.
constexpr double edge_tolerance = 0.025;
// Low, so that the corners of an uneven display count as lit; a bloom stays under it.
constexpr double lit_part_of_brightest = 0.2;
// Nearly the brightest, so that a full screen is not matched by the black around a small window.
constexpr double brightest_quantile = 0.995;
// Room for a test tool's status text, a pointer or a reflection.
constexpr double most_wrong_area = 0.08;
constexpr double most_lit_in_black_screen = 0.005;  // Of the area: less than the smallest window.
constexpr double most_missing_edges = 0.2;          // Less than one side of a window.
constexpr double least_edge_step = 2;               // Lit over dark, which even a strong bloom leaves.
constexpr double brightest_black_screen = 10;       // cd/m2: well over any panel's leak.

// The mean of a few pixels, against noise. NaN if one of them is.
double level_at(const Plane& screen, Point at) {
  const Point pixel{at.x * screen.width() - 0.5, at.y * screen.height() - 0.5};
  double sum = 0;
  for (const double down : {-1.0, 1.0}) {
    for (const double across : {-1.0, 1.0}) sum += sample(screen, pixel + Point{across, down});
  }
  return sum / 4;
}

bool is_clear_of_edges(const PatternLayout& layout, Point at, Point margin) {
  const std::array<Point, 4> around{
      {at + margin, at - margin, at + Point{margin.x, -margin.y}, at + Point{-margin.x, margin.y}}};
  // Probes go closer to the screen's own edges, to see the black frame around the ninth window.
  return std::all_of(around.begin(), around.end(), [&](Point near) {
    const ScreenRect screen;
    if (screen.contains(near)) return layout.is_lit(near) == layout.is_lit(at);
    return screen.contains((at + near) * 0.5);
  });
}

struct ProbedLevels {
  std::vector<double> lit;
  std::vector<double> dark;
};

ProbedLevels probe_areas(const Plane& screen, const PatternLayout& layout, Point margin) {
  constexpr int probes_a_side = 61;
  ProbedLevels levels;
  for (int row = 0; row < probes_a_side; ++row) {
    for (int column = 0; column < probes_a_side; ++column) {
      const Point at{(column + 0.5) / probes_a_side, (row + 0.5) / probes_a_side};
      const double level = level_at(screen, at);
      if (!std::isfinite(level) || !is_clear_of_edges(layout, at, margin)) continue;
      if (layout.is_lit(at)) {
        levels.lit.push_back(level);
      } else {
        levels.dark.push_back(level);
      }
    }
  }
  return levels;
}

// The part of the layout's edges at which the image has no step from lit to dark.
double missing_edges(const Plane& screen, const PatternLayout& layout, Point margin, double lit) {
  int probed = 0;
  int missing = 0;
  const auto probe = [&](Point on_edge, Point outward) {
    const Point outside = on_edge + outward;
    if (!ScreenRect{}.contains(outside) || layout.is_lit(outside) || !layout.is_lit(on_edge - outward)) return;
    ++probed;
    const double inside = level_at(screen, on_edge - outward);
    if (inside < lit || inside < least_edge_step * level_at(screen, outside)) ++missing;
  };
  for (const ScreenRect& area : layout.lit) {
    for (const double along : {0.3, 0.5, 0.7}) {
      const Point within{area.left + along * area.width(), area.top + along * area.height()};
      probe({within.x, area.top}, {0, -margin.y});
      probe({within.x, area.bottom}, {0, margin.y});
      probe({area.left, within.y}, {-margin.x, 0});
      probe({area.right, within.y}, {margin.x, 0});
    }
  }
  if (probed == 0) return 0;
  return static_cast<double>(missing) / probed;
}

double part_where(const std::vector<double>& levels, bool above, double threshold) {
  const auto count =
      std::count_if(levels.begin(), levels.end(), [&](double level) { return (level > threshold) == above; });
  if (levels.empty()) return 0;
  return static_cast<double>(count) / static_cast<double>(levels.size());
}

}  // namespace

std::string pattern_mismatch(const Plane& screen, const PatternLayout& layout, Point edge_width) {
  const Point margin{std::max(edge_tolerance, edge_width.x), std::max(edge_tolerance, edge_width.y)};
  const ProbedLevels levels = probe_areas(screen, layout, margin);
  if (layout.lit.empty()) {
    if (part_where(levels.dark, true, brightest_black_screen) > most_lit_in_black_screen) return "the screen is lit";
    return "";
  }
  if (levels.lit.empty()) return "its lit parts are too small in the image, or hold no numbers";
  const double lit = lit_part_of_brightest * quantile(levels.lit, brightest_quantile);
  if (const double dark = part_where(levels.lit, false, lit); dark > most_wrong_area) {
    return fmt::format("{:.0f}% of what should be lit is dark", 100 * dark);
  }
  if (const double bright = part_where(levels.dark, true, lit); bright > most_wrong_area) {
    return fmt::format("{:.0f}% of what should be black is lit", 100 * bright);
  }
  if (missing_edges(screen, layout, margin, lit) > most_missing_edges) return "its edges are elsewhere";
  return "";
}

}  // namespace screenproof
