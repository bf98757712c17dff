#pragma once

// Makes a profile from a folder of calibration photos and a reference meter's readings.

#include <optional>

#include "analysis/core/units.hpp"
#include "analysis/io/file.hpp"
#include "calibration/profile.hpp"

namespace screenproof {

struct Calibration {
  std::optional<Profile> profile;  // Missing if a step's photos must be retaken.
  Result result;                   // A check for each step, and the residuals against the standards' tolerances.
};

// The profile takes the date of the reference photos, or `today` (since 1970) if they have none. Throws an
// InputError for a folder or a file that cannot be used.
Calibration calibrate(const Path& folder, Seconds today);

}  // namespace screenproof
