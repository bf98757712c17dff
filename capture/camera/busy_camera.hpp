#pragma once

#include <functional>

#include "capture/camera/camera.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// Repeats `call` while the camera answers that it is busy, for a quarter of a minute at most.
void retry_while_busy(Operator& person, Clock& clock, const std::function<void()>& call);

// Takes the events that the camera has queued, so that an earlier photo is not mistaken for the next one.
void drain_events(Camera& camera);

}  // namespace screenproof
