#pragma once

// Times one rise, and says how far off that may be. The ripple is continued through the edge where it can be
// (steps/ripple.hpp). Where it slips, or the backlight brightens by widening its pulses, the mean light is timed.

#include "analysis/waveform/rise_time/rise_time.hpp"
#include "analysis/waveform/steps/ripple.hpp"

namespace screenproof {

// `white_wander` is how far white strays either way, as a share of the step.
Rise timed_rise(const Trace& trace, const Ripple& ripple, const Step& step, double white_wander);

}  // namespace screenproof
