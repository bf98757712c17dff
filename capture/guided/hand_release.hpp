#pragma once

// Asks the operator for photos of the pattern, and keeps the screen clear of text until they have come.

#include <deque>
#include <functional>

#include "capture/camera/hand_shots.hpp"
#include "capture/camera/test_shot.hpp"
#include "capture/display/pattern_display.hpp"

namespace screenproof {

constexpr Seconds caption_fading{0.25};

struct PatternShot {
  Shot shot;
  std::vector<FrameRecord> frames;  // Those that the exposure can have seen.
};

class HandRelease {
 public:
  // False if the test shot is to be taken again.
  using Accept = std::function<bool(const TestShot&)>;

  HandRelease(Camera& camera, PatternDisplay& display, Operator& person, Clock& clock, Accept accept);

  // Copies one photo to `stem`. It asks for `count` at once, so that a card need be fetched only once, and keeps the
  // others for the next calls. Unattended, it throws a DeviceError after three requests that bring nothing.
  PatternShot take(const Path& stem, std::size_t count, const WantedSettings& wanted);
  // The pattern or the settings have changed.
  void drop_spare_photos() { spare_.clear(); }

 private:
  // Each returns what went wrong, if anything.
  std::string ask_for_test_shot(const WantedSettings& wanted);
  std::string ask_for_photos(std::size_t count, const WantedSettings& wanted);
  void instruct(const std::string& instruction);

  PatternDisplay& display_;
  Operator& person_;
  Clock& clock_;
  Accept accept_;
  HandShots shots_;
  bool has_good_test_shot_ = false;
  std::string problem_;  // Of the last request, to be told with the next.
  std::deque<PatternShot> spare_;
};

}  // namespace screenproof
