#pragma once

// The results of IEC 61747-30-4 from a folder of images, readings, waveforms and power logs.
//
// The standard's parts do not depend on each other, except that a bright room's reflection is taken off every other
// light reading. So whatever has inputs is reported, and the rest is listed as not measured.

#include <optional>
#include <vector>

#include "analysis/photometry/backlight/checkerboards.hpp"
#include "analysis/photometry/backlight/conditions.hpp"
#include "analysis/photometry/backlight/full_screens.hpp"
#include "analysis/photometry/backlight/power.hpp"
#include "analysis/photometry/backlight/quantity.hpp"
#include "analysis/photometry/samples/measurement_folder.hpp"
#include "analysis/waveform/iec/iec_temporal.hpp"

namespace screenproof {

struct BacklightOptions {
  InstrumentOptions instrument;
  JudderOptions judder;
};

struct BacklightMeasurement {
  FolderMeasurements folder;  // Its samples are as they were read.
  IecWarmUp warm_up;
  IecDarkRoom dark_room;
  IecCheckerboards checkerboards;
  IecChromaticity chromaticity;
  IecWindows windows;
  std::optional<IecFlicker> flicker;
  std::vector<JudderRecording> judder;
  JudderOptions judder_options;  // That it was measured with.
  std::vector<IecPower> power;
};

// Throws an InputError for a folder with nothing to measure, or with a file that cannot be read.
BacklightMeasurement measure_backlight(const Path& folder, const BacklightOptions& options = {});
BacklightOutcome judge_backlight(const BacklightMeasurement& measured);
Result backlight_result(const BacklightMeasurement& measured, const BacklightOutcome& outcome);

// The three steps in one.
Result backlight_result(const Path& folder, const BacklightOptions& options = {});

}  // namespace screenproof
