#pragma once

// What a test's result means for a guided run: whether taking something again could mend it.

#include <optional>
#include <string>
#include <vector>

#include "capture/guided/photo_run.hpp"

namespace screenproof {

struct Judgement {
  Verdict verdict = Verdict::invalid;
  std::string problem;  // What a retake could mend. Empty if there is nothing.
  std::optional<double> recommended_iso;
  // What the same photos taken again would show again: the panel's mura, or its backlight's pulses.
  std::string lasting_problem;
  bool wants_flat = false;   // The lasting problem is one that a flat, or the other rates, could settle.
  bool has_flat = false;     // One was given, and suits the photos.
  std::string flat_problem;  // Why the one that was given does not.
};

Judgement judge_photo_test(const PhotoTest& test, const std::vector<Path>& photos, const PhotoAids& aids);

}  // namespace screenproof
