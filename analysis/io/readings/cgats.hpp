#pragma once

// The first table of a CGATS file, as ArgyllCMS writes it:
//
//   CTI3
//   NORMALIZED_TO_Y_100 "YES"
//   BEGIN_DATA_FORMAT
//   SAMPLE_ID XYZ_X XYZ_Y XYZ_Z
//   END_DATA_FORMAT
//   BEGIN_DATA
//   1 95.28 100.0 108.0
//   END_DATA

#include <string>
#include <string_view>

#include "analysis/io/readings/readings.hpp"

namespace screenproof {

// The file's first word, in lower case: "cti3" or "ccmx".
std::string cgats_kind(std::string_view text);
Readings parse_ti3(std::string_view text, const std::string& file);

}  // namespace screenproof
