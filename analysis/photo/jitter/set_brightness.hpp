#pragma once

// The rate that a pair's brightness shows, against the other pairs of its set.
//
// Each box is lit for one frame, so a zone's light is the white level over the rate. Across a set, light x rate over
// the camera's exposure is therefore constant, to the few percent by which apertures and ISO steps repeat. That tells
// 24 from 30 and 50 from 60, but not 24 from 25. It assumes that the display's brightness was left alone.

#include <optional>
#include <span>

#include "analysis/photo/jitter/measurement.hpp"

namespace screenproof {

struct PairBrightness {
  double rate_hz = 0;
  double light = 0;        // Of the mean zone.
  double sensitivity = 0;  // ISO over the square of the f-number.
  bool tone_curve_known = false;
  double sensitivity_doubt = 0;  // Each way, in log light.
};

// Nothing where the files do not give the ISO, or the zones' light is not all there to see.
std::optional<PairBrightness> pair_brightness(PhotoPair photos, const VideoRate& rate);

struct RateByBrightness {
  Basis basis = Basis::stated;  // Stated where no pair of a clearly different rate is there to compare with.
  double apparent_hz = 0;
};

RateByBrightness rate_by_brightness(const PairBrightness& own, std::span<const PairBrightness> others);

// The part of the pair's light that does not dim as the rate rises, and so is not the boxes'. It shows an even
// reflection, which no single pair can. Zero where the set has too few rates.
double stray_part_by_brightness(const PairBrightness& own, std::span<const PairBrightness> others);

}  // namespace screenproof
