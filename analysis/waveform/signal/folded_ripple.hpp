#pragma once

// What a recorder makes of a ripple that is too fast for it, such as a backlight's PWM.
//
// Sampling folds every harmonic above half the sample rate down, some to where the eye would see them. Such a beat
// lies exactly where a harmonic of the recording's strongest ripple must land, and is about as strong as the harmonics
// before it. Real flicker at that very frequency looks the same, so a beat can be doubted but never taken out.

#include <optional>
#include <string>

#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/signal/filters.hpp"
#include "analysis/waveform/signal/line_spectrum.hpp"

namespace screenproof {

class FoldedRipple {
 public:
  // `dark` is the probe's reading without light, and differs from the recording's mean.
  FoldedRipple(const Waveform& waveform, double dark);

  bool explains(const SpectralLine& line) const;
  // For a line that it explains: what is wrong, and how to retake the recording.
  std::string advice(const SpectralLine& line) const;

 private:
  LineSpectrum spectrum_;
  double sample_rate_hz_;
  std::optional<SpectralLine> ripple_;
};

// Where the PWM itself lies near a multiple of the sample rate, no fast ripple is left to show it: the light seems to
// switch slowly and evenly between two levels. Nothing unless the lower is `least_depth` of the higher below it.
std::string slow_switching_problem(const Trace& light, double least_depth);

}  // namespace screenproof
