#pragma once

// The steady ripples of a recording, from one Hann-windowed transform of all of it.
//
// A ripple that keeps its frequency and amplitude is a narrow line here, and both are read exactly. The window counts
// the middle of the recording most, so this says nothing reliable about what comes and goes.

#include <span>
#include <vector>

namespace screenproof {

struct SpectralLine {
  double hz = 0;
  double amplitude = 0;  // Peak, as a share of the mean.
};

class LineSpectrum {
 public:
  // `light` has a positive mean.
  LineSpectrum(std::span<const double> light, double rate_hz);

  // Every local maximum, the noise's too, by rising frequency.
  const std::vector<SpectralLine>& peaks() const { return peaks_; }
  std::span<const SpectralLine> peaks_between(double lowest_hz, double highest_hz) const;
  // One over the recording's length.
  double resolution_hz() const { return resolution_hz_; }

  // A frequency above half the sample rate is read where sampling folds it to.
  double amplitude_at(double hz) const;
  double folded_hz(double hz) const;
  // The sum of the squared amplitudes of whatever lies in the band.
  double power_between(double lowest_hz, double highest_hz) const;

  // The window itself puts such a peak beside a stronger one.
  bool is_side_lobe(const SpectralLine& peak) const;
  // Far above the noise around it.
  bool stands_out(const SpectralLine& peak) const;
  // The peaks within `reach_hz` that are at least a quarter as strong, apart from those that a wander would make.
  int rivals_of(const SpectralLine& peak, double reach_hz) const;

 private:
  std::span<const double> amplitudes_between(double lowest_hz, double highest_hz) const;

  double rate_hz_;
  double resolution_hz_;
  double step_hz_ = 0;
  std::vector<double> amplitudes_;
  std::vector<SpectralLine> peaks_;
};

}  // namespace screenproof
