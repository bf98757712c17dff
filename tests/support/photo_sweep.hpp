#pragma once

// Random simulated benches with a known right verdict, for the accuracy tests and the benchmark.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "capture/simulated/box_photos.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

struct JitterTrial {
  BoxScene scene;
  VideoRate rate;
  std::string fault;
  std::array<Path, 2> files;
  std::array<std::vector<Milliseconds>, 2> shown;
  std::optional<Verdict> truth;  // Nothing where the display is too near the limit to say.
};

JitterTrial jitter_trial(unsigned seed, const ScratchFolder& folder);
// Of each zone of both photos, measured less true.
std::vector<double> duration_errors_ms(const JitterTrial& trial, const Result& result);

struct FramedropTrial {
  BoxScene scene;
  double rate_hz = 0;
  std::optional<double> random_min_hz;
  Path file;
  std::optional<Verdict> truth;  // Nothing where the shutter or the screen's edge hid every drop.
};

FramedropTrial framedrop_trial(unsigned seed, const ScratchFolder& folder);

}  // namespace screenproof
