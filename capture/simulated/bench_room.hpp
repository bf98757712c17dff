#pragma once

// What surrounds a simulated screen, taken to lie in the screen's own plane. Lengths are in screen widths, from the
// screen's centre, with y down.

#include <vector>

#include "capture/simulated/photo_bench.hpp"

namespace screenproof {

struct RoomPoint {
  double light = 0;
  Tint tint;
  double mirrored = 0;  // The part that it mirrors of the screen's light at `mirrors`.
  Point mirrors;
};

class RoomScenery {
 public:
  explicit RoomScenery(const PhotoBench& bench);

  RoomPoint at(Point place) const;
  // What the screen mirrors of the room. `on_screen` runs from 0 to 1 each way.
  double reflection_at(Point on_screen) const;

 private:
  struct Thing {
    double light = 0;
    Tint tint;
  };

  void place_things(unsigned seed);
  void place_thing(Point corner, Point size, const Thing& thing);
  int cell_of(double coordinate) const;
  RoomPoint wall_at(Point place) const;
  RoomPoint keyboard_at(Point from_hinge) const;

  const BenchRoom& room_;
  double half_height_;
  double reach_;               // Of `thing_numbers_`, each way from the centre.
  Mask thing_numbers_;         // 0 for the bare wall.
  std::vector<Thing> things_;  // From number 1.
};

}  // namespace screenproof
