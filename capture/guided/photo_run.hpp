#pragma once

// The guided jitter and frame-drop runs: show, shoot, check and retake, into a folder that `batch` reads.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/standards/frame_timelines.hpp"
#include "analysis/standards/jitter_limits.hpp"
#include "capture/guided/photo_session.hpp"

namespace screenproof {

struct PhotoTest {
  std::string title;
  Path folder;                     // Within the run's folder.
  std::vector<std::string> names;  // Of its photos.
  double iso = 0;
  Milliseconds pacing_tolerance{};  // How far the computer may get any frame's duration wrong.
  std::function<Pattern(PixelSize)> pattern;
  std::function<Result(const std::vector<Path>&)> judge;
};

PhotoTest jitter_photo_test(const VideoRate& rate, const std::optional<FrameRateLimits>& limits);
PhotoTest framedrop_photo_test(double rate_hz);
PhotoTest random_framedrop_photo_test(const FrameRateLimits& limits);

struct PhotoRunOutcome {
  std::vector<Check> checks;  // Of the run itself: what the photos cannot tell.
  bool has_photos = false;    // Some test has all of its photos.
};

// Takes whatever `folder` still lacks. Only what is `invalid` is retaken: a failure is a result. Photos that stay
// invalid are left in place to be reported, unless the computer's own timing spoiled them.
PhotoRunOutcome run_photo_tests(const PhotoRig& rig, const std::vector<PhotoTest>& tests, const Path& folder);

}  // namespace screenproof
