#pragma once

// The refresh rate of a display that marks each frame with a brief dip in its light, as an OLED does (Adaptive-Sync
// Display CTS r1.1 clause 7.6). PWM has longer gaps, or comes far faster, and hum has no dips at all.

#include <optional>

#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

// `plateau` is steady light, and `black` the level without any. Nothing unless the dips are regular and well sampled.
std::optional<double> frame_dip_rate_hz(const Trace& trace, SampleSpan plateau, double black);

}  // namespace screenproof
