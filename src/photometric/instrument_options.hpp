#pragma once

// The options with which `displayhdr`, `backlight` and their guided runs describe the light meter.

#include <vector>

#include "analysis/photometry/samples/measurement_folder.hpp"
#include "src/cli/command.hpp"

namespace screenproof {

// `own`, followed by --profile, --ccmx, --black-floor and --resolution.
std::vector<Option> with_instrument_options(std::vector<Option> own);
InstrumentOptions instrument_from(const Arguments& arguments);

}  // namespace screenproof
