#pragma once

// How much signal a unit of light gives at a camera's settings.

#include <string>
#include <vector>

#include "calibration/sensor_image.hpp"

namespace screenproof {

// Whether two values are the same mark on a dial, as different tags of a file round it.
bool same_mark(double first, double second);

// The whole or third stop that a marked time stands for, such as 1/64 s for 1/60; other times are kept.
double shutter_stop_s(double marked_s);

// Time x ISO / 100 / f-number^2, with each setting's measured factor. 1 for a colourimeter's map.
double exposure_of(const CameraSettings& settings, const ExposureModel& model);

inline float straightened(float signal, const ExposureModel& model) {
  return signal * (1 + signal * (static_cast<float>(model.curve[0]) + signal * static_cast<float>(model.curve[1])));
}

// The image's settings that the calibration did not measure, such as "ISO 800". Throws an InputError if it lacks
// one that the calibration's photos had, or the reverse.
std::vector<std::string> unmeasured_settings(const SensorImage& image, const ExposureModel& model);

}  // namespace screenproof
