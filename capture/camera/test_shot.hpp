#pragma once

// What a body says over the cable is often not what it does, so a photo decides: its EXIF, its format, and whether
// we can decode it.

#include <optional>
#include <string>
#include <vector>

#include "analysis/io/photo/photo.hpp"
#include "capture/camera/camera_setup.hpp"

namespace screenproof {

struct DecodeTrial {
  std::optional<PhotoFormat> format;
  std::string fault;  // Why there is none. It reads on from the file's name: "is a ...".
};

DecodeTrial decode_trial(const Path& photo);

// Each text is an instruction, and empty if there is nothing to change.
struct TestShot {
  CameraSettings settings;
  std::optional<PhotoFormat> format;
  std::string undecodable;
  std::string not_raw;
  std::string wrong_exposure;
  std::vector<std::string> advice;  // Aperture, focus and stabilisation.

  // No photo like this one could be judged.
  bool is_useless() const { return !undecodable.empty() || !wrong_exposure.empty(); }
  std::vector<std::string> instructions() const;
};

TestShot examine_test_shot(const Path& photo, const WantedSettings& wanted);

}  // namespace screenproof
