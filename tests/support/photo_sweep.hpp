#pragma once

// Random simulated benches with a known right verdict, for the accuracy tests and the benchmark. Plain trials
// are in a dark laboratory. Field trials add the rooms, panels and cameras of field_scenes.hpp, and more faults.

#include <optional>
#include <string>
#include <vector>

#include "analysis/core/result.hpp"
#include "capture/simulated/box_photos.hpp"
#include "tests/support/paths.hpp"

namespace screenproof {

struct PhotoTrial {
  BoxScene scene;
  std::string fault = "steady";
  std::vector<std::string> conditions;  // In words; of field trials only.
  std::array<Point, 4> corners;         // In the first photo.
  std::optional<Verdict> truth;         // Nothing where the display is too near the limit to say.
  std::string doubt;                    // Why these photos cannot decide, if they cannot: a retake is right too.

  // The fault and the conditions.
  std::string in_words() const;
};

struct JitterTrial : PhotoTrial {
  VideoRate rate;  // That the pair is filed under.
  std::array<Path, 2> files;
  std::array<std::vector<Milliseconds>, 2> shown;
  std::array<std::vector<bool>, 2> under_shutter;
  std::array<DisplayTiming, 2> timings;
};

struct FramedropTrial : PhotoTrial {
  double rate_hz = 0;
  std::optional<double> random_min_hz;
  Path file;
  std::vector<Milliseconds> shown;
};

BoxGrid grid_of(const FramedropTrial& trial);

JitterTrial jitter_trial(unsigned seed, const ScratchFolder& folder);
JitterTrial field_jitter_trial(unsigned seed, const Path& folder);
// All ten rates from one position, rising, each in a folder of its name. A misfiled pair's truth is `invalid`.
std::vector<JitterTrial> field_jitter_set(unsigned seed, const Path& folder);

FramedropTrial framedrop_trial(unsigned seed, const ScratchFolder& folder);
FramedropTrial field_framedrop_trial(unsigned seed, const Path& folder);

// Of each zone of both photos, measured less true.
std::vector<double> duration_errors_ms(const JitterTrial& trial, const Result& result);

}  // namespace screenproof
