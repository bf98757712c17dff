#pragma once

// Takes a PWM backlight, an OLED's once-a-frame dip or mains hum out of a step in light without slowing the step
// (Adaptive-Sync Display CTS r1.1 clause 7.6).
//
// A filter would blur the edge. Instead, the ripple on the plateau before the step is continued forward, and that on
// the plateau after it backward, by copying samples over delays at which the ripple repeats. Each sample is then
// placed between the two: progress = (light - before) / (after - before). That holds for ripple that scales with the
// light and for ripple that is added to it, and needs no dark reading.

#include <span>
#include <vector>

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

struct Ripple {
  struct Delay {
    std::size_t samples = 0;
    double mismatch = 0;  // 0 where the ripple repeats exactly; 1 for noise.
  };
  std::vector<Delay> delays;  // Best first. Empty if nothing repeats.
  std::size_t period = 0;     // The shortest of them.
};

// `plateaus` are stretches of steady light.
Ripple find_ripple(const Trace& trace, std::span<const SampleSpan> plateaus);

struct Step {
  SampleSpan before;  // Plateaus.
  SampleSpan after;
  SampleSpan window;  // Around the edge.
  double from_level = 0;
  double to_level = 0;
};

// A step's window, from 0 at its first level to 1 at its last.
struct Progress {
  std::vector<double> values;
  std::vector<double> weights;  // 0 where the ripple puts the light out: the value there is interpolated.
  std::vector<bool> calm;       // False on the ripple's own edges, where a slight slip in time leaves a spike.

  // The first sample past the half-way point, found so that neither noise nor spikes move it.
  std::size_t middle() const;
};

// `black` is the lowest level known. It serves only where a plateau is too short to show its ripple.
Progress step_progress(const Trace& trace, const Ripple& ripple, const Step& step, double black);

// Replaces the values that have no weight by straight lines between those that have.
void bridge_gaps(std::vector<double>& values, std::span<const double> weights);

}  // namespace screenproof
