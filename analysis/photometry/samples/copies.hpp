#pragma once

// A copy of a measurement under another name is not a second measurement. Every instrument has noise, so two images
// with the same pixels, or two files with the same rows, are taken to be one.

#include <string>
#include <vector>

#include "analysis/core/light_map.hpp"
#include "analysis/io/readings/reading.hpp"
#include "analysis/photometry/samples/pattern_set.hpp"
#include "analysis/photometry/samples/samples.hpp"

namespace screenproof {

// The samples of one file.
struct SampleSource {
  std::string file;
  std::string fingerprint;  // Empty if two measurements could be this much alike.
  Samples samples;
};

// Each is the same for the same numbers in another file.
std::string fingerprint_of_map(const LightMap& map);
std::string fingerprint_of_readings(const Readings& readings);

// A copy that is named for the same pattern loses its samples, and is listed with the reason. If it is named for
// another, nothing says which name is true, so the samples of both get a problem.
std::vector<std::string> settle_copies(std::vector<SampleSource>& sources, FolderPatterns set);

}  // namespace screenproof
