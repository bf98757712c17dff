#pragma once

// Whether a camera, tethered or watched, is ready for the one-second photos of a guided run.

#include <optional>
#include <string>
#include <vector>

#include "analysis/io/photo/photo.hpp"
#include "capture/camera/camera.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// A part can be ready and still have changes that would make it better, such as RAW in place of JPEG.
struct CameraReadiness {
  std::string model;
  bool camera_ready = false;  // A photo came, and shows no other exposure than one second.
  std::vector<std::string> camera_changes;
  bool format_ready = false;          // That photo can be decoded.
  std::optional<PhotoFormat> format;  // Nothing unless it can.
  std::vector<std::string> format_changes;
};

// Takes one test shot of whatever the camera sees, and keeps nothing. A tethered camera is set as a run would set it.
// For a watched one, the operator is told to shoot, and has 40 s. It never waits for Enter, and a camera's failure is
// reported as a change to make, not thrown.
CameraReadiness check_camera_readiness(Camera& camera, Operator& person, Clock& clock);

}  // namespace screenproof
