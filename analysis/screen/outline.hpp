#pragma once

// The first, rough step of finding the screen: the quadrilateral around the lit shape in the middle of the image.
// That shape may be in pieces, cut up by black lines and dark zones.

#include <optional>

#include "analysis/screen/screen.hpp"

namespace screenproof {

struct Outline {
  Corners corners;
  bool touches_border = false;
  double lit_part = 1;  // Of the quadrilateral's area.
};

class OutlineFinder {
 public:
  OutlineFinder(const Plane& light, ScreenPattern pattern);

  // The light of the lit screen.
  double screen_light() const { return screen_light_; }
  // Of what is brighter than `threshold`. Nothing if that is too small to be the screen.
  std::optional<Outline> find(double threshold) const;

 private:
  ScreenPattern pattern_;
  int reduction_;
  Plane small_;
  Plane centrality_;
  double screen_light_ = 0;
};

}  // namespace screenproof
