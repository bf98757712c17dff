#pragma once

// Which way up a probe is. A phototransistor with a pull-up reads high in the dark, so that its rises look like falls.

#include <string>

#include "analysis/core/premise.hpp"
#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

// What to start from: the stated polarity, or else inverted for an output that never rises far above zero.
ProbePolarity presumed_polarity(const Waveform& waveform);
ProbePolarity opposite_of(ProbePolarity polarity);
void turn_over(Trace& trace);

// The premise `polarity`. `grounds` follows a comma, as in "since black is at zero".
Premise polarity_premise(ProbePolarity polarity, Basis basis, const std::string& grounds);
// For a recording that shows `shown`, where the opposite was stated.
std::string polarity_contradiction(ProbePolarity shown);
std::string polarity_request();

}  // namespace screenproof
