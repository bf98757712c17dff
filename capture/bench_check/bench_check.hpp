#pragma once

// Tries each part of a bench as a guided run would use it, and says what to change.
//
// A part is ready (`pass`, or `warn` with advice) only if it was seen to work. One that was seen not to is `invalid`,
// and one that could not be tried is `incomplete`. No part's failure stops the check of the others.

#include <functional>
#include <memory>
#include <optional>
#include <string>

#include "analysis/core/result.hpp"
#include "analysis/io/edid/edid.hpp"
#include "capture/camera/camera.hpp"
#include "capture/photometric/session.hpp"

namespace screenproof {

// What the runs in view need, besides the desktop and disk space.
struct BenchNeeds {
  bool photos = true;  // Variable refresh, the camera and its format.
  bool hdr = true;
  bool meter = true;
};

// Each device is opened when its turn comes, and may throw a DeviceError then.
struct BenchToCheck {
  Clock& clock;
  Operator& person;
  std::function<PatternDisplay&()> display;
  std::function<std::optional<Edid>()> edid;  // Asked for once the display is open.
  std::function<void()> close_display;
  std::function<Camera&()> camera;
  std::function<std::unique_ptr<LightMeter>()> meter;
  InstrumentOptions instrument;
  Path out;  // Where the run is to go. It need not exist, and is not made.
  bool external_patterns = false;
  bool simulated = false;
  // Why that device cannot be tried, if it cannot.
  std::string camera_obstacle;
  std::string meter_obstacle;
};

// The checks `desktop`, `variable-refresh`, `hdr`, `camera`, `format`, `meter` and `disk-space`, in that order.
Result check_bench(const BenchToCheck& bench, const BenchNeeds& needs);

}  // namespace screenproof
