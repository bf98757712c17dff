#pragma once

// Splits the light in a run of windows into steady tones and the rest.
//
// A tone is a line in the spectrum of the whole run that has few others near it. What happens once a window or less
// often makes a crowd of lines, and stays in the rest, as does noise. Each tone's amplitude and phase are fitted in
// every window anew, all samples counting alike, so a tone may swell or wander a little. Two tones are told apart from
// about 0.1 Hz in twenty seconds; closer ones are one tone that swells and fades.

#include <vector>

#include "analysis/waveform/signal/filters.hpp"
#include "analysis/waveform/signal/line_spectrum.hpp"

namespace screenproof {

struct TonesAndRest {
  std::vector<SpectralLine> tones;
  std::vector<double> rest;  // As a share of the window's mean.
};

// One for each of `windows`, which are of one length and in order. Tones too weak to matter for flicker are not taken.
std::vector<TonesAndRest> split_off_steady_tones(const Trace& light, const std::vector<SampleSpan>& windows);

}  // namespace screenproof
