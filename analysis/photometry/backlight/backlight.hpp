#pragma once

// The results of IEC 61747-30-4 from a folder of images, readings, waveforms and power logs.

#include "analysis/photometry/samples/measurement_folder.hpp"
#include "analysis/waveform/iec/iec_temporal.hpp"

namespace screenproof {

struct BacklightOptions {
  InstrumentOptions instrument;
  JudderOptions judder;
};

Result analyse_backlight(const Path& folder, const BacklightOptions& options = {});

}  // namespace screenproof
