#pragma once

// The four sides of a candidate screen: fitted to a fraction of a pixel, and how much of each bears the fit out.
// An edge is taken to be a step in light under a Gaussian blur, so it lies where the light is half way.

#include <array>
#include <optional>
#include <span>
#include <vector>

#include "analysis/photo/box_screen/candidates.hpp"

namespace screenproof {

struct Station {
  double inside_code = 0;
  double outside_code = 0;         // At the foot of the edge, so that a thin dark bezel counts.
  double brightest_code = 0;       // Near the side, within it.
  bool has_edge = false;           // Where the view puts it.
  bool has_reversed_edge = false;  // It steps the other way there: a bezel thinner than the blur shows the wall.
};

struct FittedSides {
  ScreenView view;
  double blur_px = 0;
  double edge_error_px = 0;
  std::array<std::vector<Station>, 4> stations;
  std::array<double, 4> side_blur_px{};  // Zero for a side with no edge.
};

// Looks `reach_px` to either side of the candidate's sides. Nothing where no lens or screen could bend them so.
std::optional<FittedSides> fit_sides(const Plane& codes, const Candidate& candidate, double reach_px);

// Parts of one side's length.
struct SideSupport {
  double edge = 0;
  double lit_edge = 0;
  double bare = 0;      // Lit inside, but with no edge.
  double excused = 0;   // Bare, but stepping the other way.
  double contrast = 0;  // The median fall at its lit edge, as a part of the code inside.
};

SideSupport side_support(std::span<const Station> stations, double lit_code);

// A step that runs along most of a side, parallel to it.
struct ParallelStep {
  double distance = 0;  // From the side, in screen sizes.
  double codes = 0;     // Positive where it is brighter further from the side.
};

struct StepSearch {
  int side = 0;
  double reach = 0;  // In screen sizes: positive outward, and negative inward.
  double least_codes = 0;
  double least_part = 0.5;  // Of the side's length.
  double from = 0;          // A distance within which no step counts.
};

// Sharpening leaves a ridge inside an edge, and a trough outside. No step that undoes the edge counts within it.
inline double halo_px(double blur_px) { return 3 + 5 * blur_px; }

// The nearest one that is as sharp as the screen's edge. Glare and vignetting are slopes, and make none.
std::optional<ParallelStep> nearest_parallel_step(const Plane& codes, const ScreenView& view, double blur_px,
                                                  const StepSearch& search);

}  // namespace screenproof
