#pragma once

// Tells a recording that was saved twice from two recordings of the same light.
//
// Each recording has noise of its own, and a copy has its original's: in another format, scale or precision, it differs
// from the original only by rounding. That is tested on samples spread from the start, and, for a copy whose start was
// cut off, on the stretches around the highest samples. A copy that was filtered or resampled is not recognised.

#include <cstddef>
#include <string>
#include <vector>

#include "analysis/io/waveform/waveform.hpp"

namespace screenproof {

// Under 100 kB, however long the recording is.
class RecordingFingerprint {
 public:
  // Gray-to-gray steps of different heights can have one shape, so there a copy must also have its original's levels.
  enum class Scale { any, same };

  explicit RecordingFingerprint(const Waveform& waveform);

  bool has_samples_of(const RecordingFingerprint& other, Scale scale) const;

 private:
  struct Stretch {
    std::ptrdiff_t first = 0;  // In the recording.
    std::vector<float> samples;
  };

  std::string sha256_;
  std::vector<float> spread_;
  std::vector<Stretch> peaks_;  // None where the recording repeats itself exactly, and so has no noise to know it by.
};

}  // namespace screenproof
