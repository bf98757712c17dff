#pragma once

// What ArgyllCMS's spotread says, as read from the source of version 2.3.1. It prints until it needs a key:
//
//    Result is XYZ: 95.04 100.00 108.88, D50 Lab: 100.00 -2.38 -19.37
//
//   Spot read needs a calibration before continuing
//
//   Place cap on the instrument, or place on a dark surface,
//   or place on the calibration reference,
//    and then hit any key to continue,
//    or hit Esc or Q to abort:

#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/readings/readings.hpp"

namespace screenproof {

// What the next key would do.
enum class SpotreadPrompt {
  read,
  retry,      // Go back to one of the other prompts, after a failure.
  calibrate,  // At once, against whatever the meter faces.
};

// All that spotread printed between one key and its next prompt.
struct SpotreadTurn {
  SpotreadPrompt prompt = SpotreadPrompt::read;
  std::optional<Reading> reading;
  std::string failure;          // Why there is no reading, in spotread's words.
  std::string instruction;      // What to do for the calibration, likewise.
  bool wrong_position = false;  // The meter's dial is not set to measure.
  bool relative = false;        // It wants a white to scale its readings by.
};

// Nothing unless `output` ends with a prompt.
std::optional<SpotreadTurn> parse_spotread_turn(std::string_view output);

// Why spotread ended, from the last that it printed.
std::string spotread_last_words(std::string_view output);

}  // namespace screenproof
