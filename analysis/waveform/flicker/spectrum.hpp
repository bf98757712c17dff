#pragma once

// Adaptive-Sync Display CTS r1.1 clause 6.4: 20 log10(w(f) x RMS amplitude at f / mean), for the worst f from 3 to
// 65 Hz in each two-second window.
//
// Peaks are found with a Hann window, which gives their frequencies exactly, and each is weighted at its own
// frequency. Its amplitude comes from a flat-top window, so that a tone between two bins does not read low. Beside
// a stronger peak, which the wide flat top would take in, it comes from the Hann window.

#include <vector>

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

constexpr double flicker_floor_db = -120;

struct FlickerWindow {
  double level_db = flicker_floor_db;
  double frequency_hz = 0;
};

struct FlickerSpectrum {
  std::vector<FlickerWindow> windows;  // All that the recording holds, end to end.
  std::vector<Point> weighted_db;      // Against Hz: the mean power of the first ten windows.
};

// `light` lasts at least one window, and has a positive mean.
FlickerSpectrum flicker_spectrum(const Trace& light);

}  // namespace screenproof
