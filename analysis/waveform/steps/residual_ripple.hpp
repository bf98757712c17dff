#pragma once

// Tells when a ripple could not be taken out of a step, so that what is left is not reported as the display's response.

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

// True where a deep ripple of a few samples a period drifts past the samples so slowly that the mean light wanders.
// That happens when its frequency is close to a simple fraction of the sample rate.
bool ripple_beats_with_sampling(const Trace& trace);

// True where such a ripple keeps vanishing for a moment, because every sample misses its pulses or its gaps.
bool pulses_slip_between_samples(const Trace& trace);

// The largest quick excursion, beyond noise and as a fraction of the step, long after the edge at `middle`.
double ripple_left(const Trace& progress, std::size_t middle);

}  // namespace screenproof
