#include "capture/camera/camera_clock.hpp"

namespace screenproof {
namespace {

constexpr double most_clock_drift = 1e-4;  // Two quartz clocks, each within 50 ppm.

// How far the time between two exposures can be from the difference of their stamps.
Seconds stamp_error(Seconds difference) { return Seconds(1) + most_clock_drift * std::chrono::abs(difference); }

}  // namespace

CameraClock::CameraClock(Seconds stamp, Seconds asked, Seconds started_by)
    : test_stamp_(stamp), test_asked_(asked), promptest_stamp_(stamp), promptest_started_by_(started_by) {}

void CameraClock::note_arrival(Seconds stamp, Seconds started_by) {
  if (started_by < earliest_start(stamp)) is_contradicted_ = true;
  if (started_by - stamp >= promptest_started_by_ - promptest_stamp_) return;
  promptest_stamp_ = stamp;
  promptest_started_by_ = started_by;
}

Seconds CameraClock::earliest_start(Seconds stamp) const {
  const Seconds later = stamp - test_stamp_;
  return test_asked_ + later - stamp_error(later);
}

Seconds CameraClock::latest_start(Seconds stamp) const {
  const Seconds later = stamp - promptest_stamp_;
  return promptest_started_by_ + later + stamp_error(later);
}

}  // namespace screenproof
