#pragma once

namespace screenproof {

// The room's temperature during a test, and how long the display runs before it.
struct TestRoom {
  double lowest_c = 0;
  double highest_c = 0;
  double warm_up_minutes = 0;
};

}  // namespace screenproof
