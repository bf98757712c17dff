#pragma once

#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "capture/display/pattern_display.hpp"
#include "capture/guided/hand_release.hpp"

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
  // Returns the ISO that the camera should then be at. Aperture, white balance, focus and RAW are set only the first
  // time, so that the operator can overrule them.
  std::optional<double> set_camera(double iso);
  // Shows the pattern, and lets the display settle under a caption.
  void show(const std::function<Pattern(PixelSize)>& make_pattern, const std::string& caption);
  // As it was under the last pattern that we drew ourselves.
  const std::optional<Premise>& variable_refresh() const { return refresh_; }
  // Saves the photo and its frame log under `stem`. It returns only once the camera is idle, so that whatever the
  // caller then computes cannot disturb an exposure.
  // The first photo is also the test shot, and is retaken if it shows a wrong setting. `count` is how many photos of
  // this pattern are wanted, this one included.
  Take take(const Path& stem, std::size_t count = 1);
  // Tells the operator, and shows it on the screen until the next exposure.
  void announce(const std::string& text);

  // Each thing that the operator was warned of, once.
  const std::vector<Check>& warnings() const { return warnings_; }
  // Adds to those. False if it is there already.
  bool warn(std::string id, std::string_view clause, const std::string& message);

 private:
  PatternShot fire(const Path& stem);
  PatternShot take_tethered(const Path& stem);
  PatternShot take_by_hand(const Path& stem, std::size_t count);
  bool accept_test_shot(const TestShot& shot);
  void warn_of_camera(const std::string& fault);
  void check_file(const Path& photo);

  PhotoRig rig_;
  std::optional<HandRelease> hand_release_;
  bool camera_is_set_ = false;
  std::optional<Premise> refresh_;
  bool shutter_reads_back_ = false;
  bool iso_is_ignored_ = false;
  bool has_shown_pattern_ = false;
  bool has_test_shot_ = false;
  int refused_test_shots_ = 0;
  std::set<Seconds> stamps_;  // Of the photos so far.
  std::optional<double> iso_;
  std::vector<Check> warnings_;
};

}  // namespace screenproof
