#pragma once

// Sets a camera by each maker's names and spellings, and reads every value back.

#include <optional>
#include <string>
#include <vector>

#include "capture/camera/camera.hpp"
#include "capture/camera/setting_values.hpp"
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
  bool manual_focus = false;
  // A photo will be examined. So what its EXIF and format can tell is not held against a camera that seems not to
  // offer or take it: some bodies' values are mislabelled, or read back wrongly.
  bool photo_decides = false;
};

// For the one-second photos of the Adaptive-Sync Display CTS.
WantedSettings pattern_photo_settings(std::optional<double> iso);
// For an operator who sets them by hand: "mode M, 1 s, f/5.6, ...".
std::string settings_text(const WantedSettings& wanted);

constexpr const char* manual_focus_instruction =
    "Autofocus is on, and would undo the defocus at each shot. Switch the lens or the body to manual focus";

// As read back; empty where the camera does not tell, or where that is left to a photo.
struct AppliedSettings {
  std::optional<Seconds> exposure;
  std::optional<double> f_number;
  std::optional<double> iso;
  std::vector<std::string> warnings;  // What could not be set or read, each as an instruction.
};

// A setting that is right is not written. Aperture and ISO go to the nearest value on offer. Where a value does not
// take, an attended operator is asked to set it on the body. An exposure that stays wrong is a DeviceError; anything
// else is a warning.
AppliedSettings set_up_camera(Camera& camera, Operator& person, Clock& clock, const WantedSettings& wanted);

// For a camera whose test shot was no RAW file that we can decode. False if it has no better choice than its present
// one.
bool choose_plain_raw(Camera& camera, Operator& person, Clock& clock);

// What the camera says that it writes for each shot.
FileKinds expected_file_kinds(Camera& camera, Operator& person, Clock& clock);

}  // namespace screenproof
