#pragma once

// Reads a folder of images and readings into samples. Images are read a few at a time and not kept.

#include <optional>

#include "analysis/core/result.hpp"
#include "analysis/io/readings/readings.hpp"
#include "analysis/photometry/samples/camera_loader.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"
#include "analysis/photometry/samples/samples.hpp"

namespace screenproof {

constexpr std::size_t max_folder_images = 2000;

struct InstrumentOptions {
  std::optional<CameraLoader> camera;
  std::optional<MeterCorrection> correction;  // For spot readings.
  std::optional<double> black_floor;          // The least luminance that the instrument resolves, in cd/m2.
  std::optional<PixelSize> display_resolution;
};

struct FolderMeasurements {
  Samples samples;
  bool running_clock = false;  // See ReadingSamples.
  // What any result of this folder holds: inputs, warnings, pictures, the instrument's fields and `simulated`.
  Result record;
  // What was left out but may be the display's light: rows and files with a name that is nearly right, and spots with
  // their hot pixels. A pass must hold with these too.
  Samples doubtful;
};

// Throws an InputError for a file that is named as a measurement and cannot be read.
FolderMeasurements measure_folder_samples(const Path& folder, FolderPatterns set, const InstrumentOptions& instrument);
// Likewise, where the caller reads `other_inputs` itself, so that they are not listed as left out.
FolderMeasurements measure_folder_beside(const Path& folder, FolderPatterns set, const InstrumentOptions& instrument,
                                         const std::vector<InputFile>& other_inputs);

// Throws an InputError if `found` has no samples. `example` is the name of an image.
void require_measurements(const Path& folder, const FolderMeasurements& found, std::string_view example);

// Appends the checks, figures, inputs, premises and fields of `part`.
void merge_into(Result& whole, Result part);

}  // namespace screenproof
