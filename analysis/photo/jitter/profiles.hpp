#pragma once

// A rectified jitter photo as it looks across straight lines.
//
// Everything that timing does to a photo has its edges on the borders between zones, so the measurements that matter
// are steps across lines. For those, the logarithm of the light is averaged over narrow bands that cross the line.
// The bands are the same for every grid, so that photos of different rates can be compared band by band.

#include <optional>
#include <span>
#include <vector>

#include "analysis/photo/jitter/zones.hpp"

namespace screenproof {

// Upright lines part the columns, and level lines the rows.
enum class LineDirection { upright, level };
constexpr std::array<LineDirection, 2> line_directions{LineDirection::upright, LineDirection::level};

// The distances from a line, in canvas pixels, between which a step is fitted.
struct StepWindow {
  int gap_px = 0;
  int samples = 0;         // On each side.
  bool fits_slope = true;  // Not needed where another photo takes the vignetting out.
  int skipped = 0;         // So many of the samples, in the middle of them, are left out.

  int reach_px() const { return gap_px + samples; }
};

// The bands from `first` up to, but not including, `end`.
struct BandRange {
  int first = 0;
  int end = 0;

  int count() const { return end - first; }
};

// A zone layout as it lies across the lines of one direction.
struct LineGrid {
  int zones_across = 1;
  int zones_along = 1;
  int zone_px = 1;  // Across the lines.
  double blur_px = 0;
  double border_px = 0;          // How far blur and black lines reach from a border.
  std::vector<BandRange> bands;  // Of each zone along a line, clear of its corners.

  static LineGrid of(const ZoneLayout& layout, LineDirection direction);
  // To the nearest border, the screen's edges included.
  int distance_to_border_px(int line_px) const;
};

class BandProfiles {
 public:
  BandProfiles() = default;
  // `log_light` is the natural logarithm, on the canvas. What `canvas` covers is left out; it may be null.
  BandProfiles(const Plane& log_light, const Canvas* canvas, const ZoneLayout& layout);

  // The fixed pattern of panel, room and lens cancels in the difference of two photos.
  static BandProfiles difference(const BandProfiles& later, const BandProfiles& earlier);

  // The geometric mean of two photos, which has the same fixed pattern and less noise.
  static BandProfiles mean(const BandProfiles& a, const BandProfiles& b);

  // For each band, log(after / before) across the line between pixels `line_px` - 1 and `line_px`. Mirrored samples
  // differ by the step plus a slope, and curvature cancels. NaN where the window is covered or leaves the screen.
  std::vector<float> steps_across(LineDirection direction, int line_px, StepWindow window) const;

  // Takes out each sharp step that runs down the whole screen where `layout` has no border. It is the edge of a block
  // of source drivers, and would disturb the fits across the borders near it.
  void remove_steps_inside_zones(const ZoneLayout& layout);

  // Pattern programs can leave a black pixel between boxes. Such seams show where the borders really are, which on a
  // curved screen its edges do not. This moves them onto the borders of `layout`, and returns how far their blur
  // reaches to each side. Nothing where there are none.
  std::optional<double> align_to_seams(LineDirection direction, const ZoneLayout& layout);

 private:
  std::array<Plane, 2> planes_;  // By direction. A row holds all bands at one distance.
};

// The mean of the middle values, so that dust on a few bands counts for nothing. Nothing where most are NaN.
std::optional<double> typical_of(std::span<const float> values, BandRange bands);

}  // namespace screenproof
