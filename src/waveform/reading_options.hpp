#pragma once

// The options that every command which reads a light probe's recording has.

#include <optional>
#include <vector>

#include "analysis/io/waveform/waveform.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

// `options`, followed by --channel and --sample-rate.
std::vector<Option> with_waveform_options(std::vector<Option> options);
// --polarity, for the tests that tell a rise from a fall.
Option polarity_option();
std::optional<ProbePolarity> stated_polarity(const Arguments& arguments);
WaveformOptions waveform_options(const Arguments& arguments);

}  // namespace screenproof
