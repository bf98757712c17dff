#pragma once

// Gathers the repeats of one transition from all the recordings, frees them of ripple, and averages them at the
// highest of their sample rates. A repeat that has another's very noise is a copy, and counts once.

#include <span>
#include <vector>

#include "analysis/waveform/gray_to_gray/gray_steps.hpp"
#include "analysis/waveform/steps/repeats.hpp"

namespace screenproof {

struct GrayRepeats {
  MeanResponses responses;
  std::vector<Seconds> edges;  // For each step given: when it passes half-way, in its recording.
  std::size_t copies = 0;
  std::size_t slipped = 0;      // Those from which the ripple could not be taken out.
  bool settles_unlike = false;  // A ripple beats with the sampling, and leaves the repeats at different heights.
  Seconds blur{};               // The mean span of the averaging that stood in for a ripple's continuation.
  Seconds doubt{};              // In the mean time, from the gaps in the light.
};

// There is at least one step, and one ripple for each recording. `black` is the lowest level known.
GrayRepeats gather_gray_repeats(std::span<const GrayStep> steps, const std::vector<GrayRecording>& recordings,
                                const std::vector<Ripple>& ripples, double black);

}  // namespace screenproof
