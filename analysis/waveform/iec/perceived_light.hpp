#pragma once

// IEC 61747-30-4 clause 6.1.5.6: the light as the eye follows it, weighted by the temporal contrast sensitivity.
// The weights scale each frequency of the whole recording and leave its phase alone, so nothing is delayed.

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

struct PerceivedLight {
  Trace trace;  // The mean is not weighted.
  double main_frequency_hz = 0;
};

PerceivedLight perceived_light(const Trace& light);

struct FlickerModulation {
  PerceivedLight light;  // Without its first and last quarter second, where the filter lacks its surroundings.
  double lowest = 0;
  double highest = 0;
  double average = 0;

  double amplitude_percent() const { return 100 * (highest - lowest) / average; }  // Formula 9.
};

// `light` lasts at least a second.
FlickerModulation flicker_modulation(const Trace& light);

}  // namespace screenproof
