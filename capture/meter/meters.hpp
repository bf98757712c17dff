#pragma once

// The meters of a photometric run. Each keeps the references that it is given.

#include <memory>
#include <string>
#include <vector>

#include "capture/camera/camera.hpp"
#include "capture/meter/light_meter.hpp"
#include "capture/operator.hpp"

namespace screenproof {

// The operator reads the meter and types the values.
std::unique_ptr<LightMeter> typed_meter(Operator& person);

// ArgyllCMS. `words` are the program and any options of the user's. It starts on first use, and stays open.
std::unique_ptr<LightMeter> spotread_meter(std::vector<std::string> words, Operator& person, Clock& clock);

// Runs a program for each measurement. In its arguments, {pattern} and {point} become names, {x} and {y} the position
// from 0 to 1, and {file} a path without extension. It saves a map there, or prints a reading on its last line.
std::unique_ptr<LightMeter> command_meter(std::vector<std::string> words, Operator& person, Clock& clock);

// Waits for the meter's own software to save a map or a reading in `folder`, whose files are never changed.
std::unique_ptr<LightMeter> watched_folder_meter(Path folder, Operator& person, Clock& clock);

// Takes RAW files. It finds the exposure by itself, and adds longer ones where a pattern has a black to measure.
std::unique_ptr<LightMeter> camera_meter(Camera& camera, Operator& person, Clock& clock);

}  // namespace screenproof
