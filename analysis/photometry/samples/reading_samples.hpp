#pragma once

// Turns rows of readings into samples.

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "analysis/io/readings/readings.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"
#include "analysis/photometry/samples/samples.hpp"

namespace screenproof {

struct ReadingSamples {
  Samples samples;
  std::map<std::string, Seconds> image_times;  // By the image's canonical name.
  std::vector<std::string> unused;             // Rows that were left out, each with the reason.
  // The times come from one clock for the whole session. They now count from each pattern's first reading.
  bool running_clock = false;
  Samples doubtful;  // Those of the rows left out that may be of a known pattern, as samples of it.
};

// Of two times for one image the later counts, since only a time that is sure shows that it was prompt.
void note_image_time(std::map<std::string, Seconds>& times, const std::string& image, Seconds time);

// Rows without a pattern take it from the name of `file`. Throws an InputError if the readings are not in cd/m2.
ReadingSamples samples_of_readings(const Readings& readings, const Path& file, FolderPatterns set,
                                   std::optional<double> black_floor, const std::optional<MeterCorrection>& correction);

}  // namespace screenproof
