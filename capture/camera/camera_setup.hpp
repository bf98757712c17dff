#pragma once

// Sets a camera by each maker's names and spellings, and reads every value back.

#include <optional>
#include <string>
#include <vector>

#include "capture/camera/camera.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// What is left out is left alone.
struct WantedSettings {
  std::optional<Seconds> exposure;
  std::optional<double> f_number;
  std::optional<double> iso;
  bool white_balance_6500_k = false;  // Or Cloudy.
  bool raw = false;
  // Take the nearest exposure that the camera offers, as bracketing may; otherwise it must be the one asked for.
  bool nearest_exposure = false;
};

// As read back; empty where the camera does not tell.
struct AppliedSettings {
  std::optional<Seconds> exposure;
  std::optional<double> f_number;
  std::optional<double> iso;
  std::vector<std::string> warnings;  // What could not be set or read, each as an instruction.
};

// Aperture and ISO go to the nearest value on offer. Where a value does not take, an attended operator is asked to
// set it on the body. An exposure that stays wrong is a DeviceError; anything else is a warning.
AppliedSettings set_up_camera(Camera& camera, Operator& person, Clock& clock, const WantedSettings& wanted);

}  // namespace screenproof
