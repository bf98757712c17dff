#pragma once

// Places an exposure on the run's clock by its stamp, which is in whole seconds on the camera's clock.
//
// The offset between the clocks is unknown but steady, and is bounded from both sides. The test shot began after it
// was asked for, which gives the least offset. Every exposure ended before its file arrived, which gives the greatest.
// It does not matter whether a body stamps the start or the end of an exposure, as long as all are equally long.

#include "analysis/core/units.hpp"

namespace screenproof {

class CameraClock {
 public:
  // From the test shot.
  CameraClock(Seconds stamp, Seconds asked, Seconds started_by);

  void note_arrival(Seconds stamp, Seconds started_by);
  // Some file arrived before it can have been taken: the test shot was an old photo, or the clock was put forward.
  bool is_contradicted() const { return is_contradicted_; }

  Seconds earliest_start(Seconds stamp) const;
  Seconds latest_start(Seconds stamp) const;
  // How far those two lie apart, at the test shot.
  Seconds uncertainty() const { return latest_start(test_stamp_) - earliest_start(test_stamp_); }

 private:
  Seconds test_stamp_;
  Seconds test_asked_;
  // Of the file that came soonest after its exposure.
  Seconds promptest_stamp_;
  Seconds promptest_started_by_;
  bool is_contradicted_ = false;
};

}  // namespace screenproof
