#pragma once

// Faults of a probe or a recorder that leave a plausible signal, for the tests that divide a ripple by the mean light.
// Each function gives what is wrong and how to retake the recording, or nothing.

#include <string>

#include "analysis/io/waveform/waveform.hpp"
#include "analysis/waveform/signal/filters.hpp"

namespace screenproof {

// An AC-coupled input, or a probe that sees nothing, rests at the recorder's offset of some millivolts. `light` is the
// recording less `dark`. Samples without a unit count as volts, and a WAV file's full scale as 1 V.
std::string faint_level_problem(const Waveform& waveform, const Trace& light, double dark);

// A recorder that stalls repeats one value, which would read as light without any flicker.
std::string stalled_recorder_problem(const Waveform& waveform);

// A recorder that loses a buffer may fill it with zeros, which would read as the display going dark. `level` is the
// mean light.
std::string zero_filled_problem(const Waveform& waveform, double level);

// Panels dip once a frame, and strobes rise from darkness. Brief peaks on a high level are dips, from a probe whose
// output falls with light. Only its dark level can tell how much light there is.
std::string upside_down_problem(const Trace& light);

}  // namespace screenproof
