#pragma once

// The guided jitter and frame-drop runs: show, shoot, check and retake, into a folder that `batch` reads.

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "analysis/photo/photo_findings.hpp"
#include "analysis/standards/adaptive_sync/frame_timelines.hpp"
#include "analysis/standards/adaptive_sync/revision.hpp"
#include "capture/guided/photo_session.hpp"

namespace screenproof {

constexpr const char* flat_photo_name = "flat";

// What the run knows besides a test's own photos.
struct PhotoAids {
  std::optional<Path> flat;  // Left out, with a warning in the check `flat`, if it does not suit the photos.
  std::optional<double> aspect;
};

// Plain gray, exposed for one second like the test's own photos.
struct FlatShot {
  double iso = 0;
  std::function<Pattern(PixelSize)> pattern;
};

struct PhotoTest {
  std::string title;
  Path folder;                     // Within the run's folder.
  std::vector<std::string> names;  // Of its photos.
  double iso = 0;
  Milliseconds pacing_tolerance{};  // How far the computer may get any frame's duration wrong.
  std::function<Pattern(PixelSize)> pattern;
  std::function<PhotoFindings(const std::vector<Path>&, const PhotoAids&)> judge;
  std::optional<FlatShot> flat;  // How to take one. Without it, a flat that is there already is still used.
};

PhotoTest jitter_photo_test(const VideoRate& rate, const std::optional<FrameRateLimits>& limits);
PhotoTest framedrop_photo_test(double rate_hz);
PhotoTest random_framedrop_photo_test(const FrameRateLimits& limits);

struct PhotoRunOutcome {
  std::vector<Check> checks;                // Of the run itself: what the photos cannot tell.
  bool has_photos = false;                  // Some test has all of its photos.
  std::optional<Premise> variable_refresh;  // The weakest that a test of this run rested on.
};

// Takes whatever `folder` still lacks. Only what is `invalid` is retaken: a failure is a result. Photos that stay
// invalid are left in place to be reported, unless the computer's own timing spoiled them. Nor are photos
// left that do not pass while variable refresh is in doubt: whoever judged them later would blame the display.
//
// The flat follows the first usable pair, when the ISO and the camera's position are settled, and lies beside the
// tests' folders. A later pair that it does not suit gets one of its own, unless it passes without.
PhotoRunOutcome run_photo_tests(const PhotoRig& rig, const std::vector<PhotoTest>& tests, const Path& folder);

}  // namespace screenproof
