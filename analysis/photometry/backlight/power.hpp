#pragma once

// IEC 61747-30-4 clause 6.2, from the logs power-PATTERN and power-video. Power is taken to change linearly between
// two readings of a log, and the whole log to belong to the pattern that its name gives.

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "analysis/core/units.hpp"
#include "analysis/io/file.hpp"
#include "analysis/photometry/backlight/quantity.hpp"

namespace screenproof {

struct IecPower {
  std::string pattern;  // Or "video".
  Path path;
  std::optional<InputFile> file;  // Nothing if `pattern` is unknown: the log is then not read, and the rest is empty.
  bool simulated = false;
  double average_watts = 0;
  std::size_t readings = 0;
  Seconds duration{};
  std::optional<double> mean_volts;  // Both or neither.
  std::optional<double> mean_amperes;
  std::optional<SampleMean> centre;  // The light of that pattern, if it was validly measured.
  std::vector<std::size_t> unreadable_lines;
  Seconds longest_gap{};  // Between two readings, if it is far longer than the rest. Otherwise zero.
  bool lacks_power_factor = false;
};

// One for each log. Throws an InputError for a log that cannot be read.
std::vector<IecPower> measure_iec_power(const Path& folder, const Samples& samples);
void judge_iec_power(const std::vector<IecPower>& measured, BacklightOutcome& outcome);

}  // namespace screenproof
