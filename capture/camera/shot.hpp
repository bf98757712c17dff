#pragma once

#include <functional>
#include <set>
#include <string_view>
#include <vector>

#include "analysis/io/file.hpp"
#include "capture/camera/camera.hpp"
#include "capture/operator.hpp"

namespace screenproof {

struct Shot {
  Path photo;                // The RAW file, if there is one.
  std::vector<Path> others;  // The JPEG of RAW+JPEG.
  // The exposure lies somewhere between these two times.
  Seconds released{};
  Seconds finished{};
};

struct ShotOptions {
  // Called once the shutter is known to be closed, with the shot's times.
  std::function<void(const Shot&)> after_exposure;
  // A file with one of these stamps is a straggler from an earlier shot, and is set aside.
  std::set<Seconds> earlier_stamps;
};

// Takes one photo with a tethered camera, and saves it as `stem` plus the extension of its kind, which must not exist
// yet. Each file is whole on the disk before it is deleted from the camera. A busy camera is waited for, and so is the
// second file of RAW+JPEG. Throws a CameraError, or Interrupted before the shutter is released.
Shot take_shot(Camera& camera, Operator& person, Clock& clock, Seconds exposure, const Path& stem,
               const ShotOptions& options = {});

}  // namespace screenproof
