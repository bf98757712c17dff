#pragma once

#include <string>

#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

// A recording as light above darkness, for the tests that compare a ripple with the mean.
struct SteadyLight {
  Trace trace;          // At about 4 kHz, or the recording's rate if that is lower.
  std::string problem;  // Why it cannot be trusted, and how to retake it; empty if it can.
};

// `dark` is the probe's reading without light. A probe whose output falls with light is turned over.
SteadyLight steady_light(const Waveform& waveform, double dark, double least_rate_hz, Seconds least_duration);

}  // namespace screenproof
