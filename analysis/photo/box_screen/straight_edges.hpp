#pragma once

// The long edges of a photo that could be a screen's sides. They are nearly level or nearly upright, may be bent a
// little by the lens or by a curved screen, and may be broken by black boxes. A thin dark line is two such edges.

#include <vector>

#include "analysis/core/image.hpp"

namespace screenproof {

// 1 for a rise, and -1 for a fall or no change.
inline int sign_of_step(double rise) { return rise > 0 ? 1 : -1; }

// A photo's code values at a few hundred pixels, where noise and moiré are averaged out.
struct Overview {
  Plane codes;
  int reduction = 1;

  static Overview of(const Plane& codes);
  // Of the brighter things in the middle of the photo.
  double middle_code() const;
  // From a point in the pixels of the photo.
  float code_at(Point point) const { return sample(codes, from_photo(point)); }
  Point from_photo(Point point) const { return (point + Point{0.5, 0.5}) * (1.0 / reduction) - Point{0.5, 0.5}; }
  Point to_photo(Point point) const { return (point + Point{0.5, 0.5}) * reduction - Point{0.5, 0.5}; }
};

// In the pixels of the overview. `along` is x for a level edge, and y for an upright one.
struct StraightEdge {
  static constexpr int station_spacing_px = 2;

  double middle = 0;  // Where `along` has the offset and the slope below.
  double offset = 0;
  double slope = 0;
  double bend = 0;
  int sign = 1;            // 1 where the photo is brighter below it or to its right.
  std::vector<bool> seen;  // At each station.

  double across(double along) const { return offset + (along - middle) * (slope + bend * (along - middle)); }
};

enum class EdgeDirection { level, upright };

// The glow of a lamp is a slope, whose noise makes many edges. So is the side of a screen that is far out of focus.
enum class EdgeKind { any, sharp };

std::vector<StraightEdge> find_straight_edges(const Overview& overview, EdgeDirection direction,
                                              EdgeKind kind = EdgeKind::any);

}  // namespace screenproof
