#pragma once

// What the guided photo commands share.

#include <functional>
#include <vector>

#include "capture/guided/photo_run.hpp"
#include "src/devices/bench.hpp"

namespace screenproof {

// `own`, then --out and the device options.
std::vector<Option> photo_run_options(std::vector<Option> own);

PhotoRig photo_rig_of(Bench& bench);

// The display's range, from the options or else from its EDID, for which the window is opened. Throws a UsageError
// if it cannot be found.
FrameRateLimits required_limits(Bench& bench, const Arguments& arguments);

struct PhotoPlan {
  std::vector<PhotoTest> tests;
  std::vector<Check> left_out;  // Tests that are due, but cannot be run.
};

// Takes the photos into --out, and returns `batch` of that folder with the run's own findings added.
Result run_photo_command(const Arguments& arguments, const std::function<PhotoPlan(Bench&)>& make_plan);

}  // namespace screenproof
