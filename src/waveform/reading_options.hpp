#pragma once

// The options that every command which reads a light probe's recording has.

#include <vector>

#include "analysis/io/waveform/waveform.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

// `options`, followed by --channel and --sample-rate.
std::vector<Option> with_waveform_options(std::vector<Option> options);
WaveformOptions waveform_options(const Arguments& arguments);

}  // namespace screenproof
