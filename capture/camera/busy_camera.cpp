#include "capture/camera/busy_camera.hpp"

namespace screenproof {

void retry_while_busy(Operator& person, Clock& clock, const std::function<void()>& call) {
  constexpr Seconds timeout{15};
  constexpr Seconds pause{0.25};
  const Seconds deadline = clock.now() + timeout;
  while (true) {
    try {
      return call();
    } catch (const CameraError& failure) {
      if (failure.cause() != CameraError::Cause::busy || clock.now() >= deadline) throw;
    }
    person.stop_if_interrupted();
    person.show_wait("Waiting for the camera, which is busy", deadline - clock.now());
    clock.sleep_for(pause);
  }
}

void drain_events(Camera& camera) {
  // Some bodies report changing properties without end.
  constexpr int most_events = 500;
  constexpr Milliseconds quiet{10};
  for (int taken = 0; taken < most_events; ++taken) {
    if (camera.next_event(quiet).kind == CameraEvent::Kind::none) return;
  }
}

}  // namespace screenproof
