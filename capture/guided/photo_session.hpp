#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "capture/camera/shot.hpp"
#include "capture/display/pattern_display.hpp"

namespace screenproof {

// The devices are asked for only when a photo has to be taken.
struct PhotoRig {
  Clock& clock;
  Operator& person;
  std::function<PatternDisplay&()> display;
  std::function<Camera&()> camera;
  // The screen's width over its height, where that is known without opening a device.
  std::function<std::optional<double>()> aspect = [] { return std::nullopt; };
};

struct Take {
  Path photo;
  std::optional<Milliseconds> pacing_error;  // The computer's worst frame; unknown with an external pattern.
};

// One-second photos of patterns, as the Adaptive-Sync Display CTS asks for them (clauses 8.2 and 9.2).
class PhotoSession {
 public:
  explicit PhotoSession(PhotoRig rig) : rig_(std::move(rig)) {}

  Operator& person() { return rig_.person; }
  std::optional<double> aspect() const { return rig_.aspect(); }
  // Returns the ISO that the camera is then at, if it tells. Aperture, white balance and RAW are set only the first
  // time, so that the operator can overrule them.
  std::optional<double> set_camera(double iso);
  // Shows the pattern, and lets the display settle under a caption.
  void show(const std::function<Pattern(PixelSize)>& make_pattern, const std::string& caption);
  // As it was under the last pattern that we drew ourselves.
  const std::optional<Premise>& variable_refresh() const { return refresh_; }
  // Saves the photo and its frame log under `stem`. It returns only once the camera is idle, so that whatever the
  // caller then computes cannot disturb an exposure.
  Take take(const Path& stem);
  // Tells the operator, and shows it on the screen until the next exposure.
  void announce(const std::string& text);

  // Each thing that the operator was warned of, once.
  const std::vector<Check>& warnings() const { return warnings_; }
  // Adds to those. False if it is there already.
  bool warn(std::string id, std::string_view clause, const std::string& message);

 private:
  void check_file(const Path& photo);

  PhotoRig rig_;
  bool camera_is_set_ = false;
  std::optional<Premise> refresh_;
  std::optional<double> iso_;
  std::vector<Check> warnings_;
};

}  // namespace screenproof
