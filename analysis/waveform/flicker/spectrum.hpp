#pragma once

// Adaptive-Sync Display CTS r1.1 clause 6.4: 20 log10(w(f) x RMS amplitude at f / mean), for the worst f from 3 to
// 65 Hz in each two-second window.
//
// Every instant of a window counts alike, as in a plain FFT. That alone would read a steady tone between two bins up to
// 4 dB low, and spill a strong one into bins that weigh more. So steady tones are fitted and taken out first, and each
// is weighted at its own frequency. The plain FFT reads the rest: transients and noise.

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
  std::vector<Point> weighted_db;      // Against Hz: the mean of the first ten windows.
};

// Of a sine whose peak is `amplitude` of the mean. The floor outside the band.
double weighted_flicker_db(double hz, double amplitude);

// `light` lasts at least one window, and has a positive mean.
FlickerSpectrum flicker_spectrum(const Trace& light);

// The mean of plain transforms over about `window` each, as a meter with a finer interval than 0.5 Hz would read it.
double plain_flicker_db(const Trace& light, Seconds window);

}  // namespace screenproof
