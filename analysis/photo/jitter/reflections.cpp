#include "analysis/photo/jitter/reflections.hpp"

#include <algorithm>
#include <cmath>

#include "analysis/core/statistics.hpp"

namespace screenproof {
namespace {

// A short stretch of one line, with the step across it.
struct EdgePiece {
  Point middle;  // On the screen.
  double size = 0;
};

// The step at `line_px` less those a little to each side, which leaves out slopes and soft mura.
std::vector<float> sharp_steps(const BandProfiles& profiles, LineDirection direction, int line_px, StepWindow window) {
  std::vector<float> steps = profiles.steps_across(direction, line_px, window);
  for (const int side : {-1, 1}) {
    const std::vector<float> aside = profiles.steps_across(direction, line_px + side * 2 * window.reach_px(), window);
    for (std::size_t band = 0; band < steps.size(); ++band) steps[band] -= aside[band] / 2;
  }
  return steps;
}

std::vector<EdgePiece> edge_pieces(const BandProfiles& profiles, const ZoneLayout& layout, LineDirection direction) {
  // Longer than a speck of dust is wide.
  constexpr int piece_bands = 6;
  // 0.6 ms at 24 fps: a weaker edge cannot fail a display.
  constexpr double least_step = 0.015;
  constexpr double times_the_usual = 7;
  const LineGrid lines = LineGrid::of(layout, direction);
  const StepWindow window{static_cast<int>(std::ceil(lines.blur_px)), 2, false};
  const int length_px = lines.zone_px * lines.zones_across;
  const auto is_clear = [&](int line_px) {
    return line_px > 0 && lines.distance_to_border_px(line_px) >= lines.border_px + window.reach_px();
  };
  std::vector<EdgePiece> pieces;
  std::vector<double> sizes;
  for (int line_px = 0; line_px < length_px; line_px += 2) {
    const int aside_px = 2 * window.reach_px();
    if (!is_clear(line_px - aside_px) || !is_clear(line_px) || !is_clear(line_px + aside_px)) continue;
    const std::vector<float> steps = sharp_steps(profiles, direction, line_px, window);
    for (int first = 0; first + piece_bands <= std::ssize(steps); first += piece_bands) {
      const std::optional<double> size = typical_of(steps, {first, first + piece_bands});
      if (!size) continue;
      Point middle{1.0 * line_px / length_px, (first + piece_bands / 2.0) / static_cast<double>(steps.size())};
      if (direction == LineDirection::level) std::swap(middle.x, middle.y);
      pieces.push_back({middle, std::abs(*size)});
      sizes.push_back(std::abs(*size));
    }
  }
  const double threshold = std::max(least_step, times_the_usual * median(sizes));
  std::erase_if(pieces, [&](const EdgePiece& piece) { return piece.size < threshold; });
  return pieces;
}

}  // namespace

std::optional<Reflection> find_reflection(const BandProfiles& mean, const ZoneLayout& layout) {
  // Fewer are dirt.
  constexpr std::size_t least_pieces = 4;
  std::vector<EdgePiece> pieces = edge_pieces(mean, layout, LineDirection::upright);
  for (const EdgePiece& piece : edge_pieces(mean, layout, LineDirection::level)) pieces.push_back(piece);
  if (pieces.size() < least_pieces) return std::nullopt;
  Reflection reflection{{1, 1, 0, 0}};
  ScreenRect& area = reflection.area;
  for (const auto& [middle, size] : pieces) {
    area = {std::min(area.left, middle.x), std::min(area.top, middle.y), std::max(area.right, middle.x),
            std::max(area.bottom, middle.y)};
    reflection.step = std::max(reflection.step, size);
  }
  return reflection;
}

void doubt_steps_near(const Reflection& reflection, BoxGrid grid, std::vector<BorderStep>& steps) {
  // The narrow window that found the edges catches only part of a soft one.
  constexpr double largest_part = 2.2;
  // A smaller step has no edge in it.
  constexpr double smallest_part = 0.2;
  // Edges on and beside borders are not among those that were seen.
  constexpr double margin = 0.15;
  const ScreenRect& seen = reflection.area;
  const ScreenRect area{seen.left - margin, seen.top - margin, seen.right + margin, seen.bottom + margin};
  for (BorderStep& step : steps) {
    const double part = std::abs(step.step) / reflection.step;
    const Point middle = (grid.zone(step.from_zone).centre() + grid.zone(step.to_zone).centre()) * 0.5;
    if (step.is_flattened || part < smallest_part || part > largest_part || !area.contains(middle)) continue;
    step.sigma = std::hypot(step.sigma, step.step);
    step.line_sigma = std::hypot(step.line_sigma, step.step / 2);
  }
}

}  // namespace screenproof
