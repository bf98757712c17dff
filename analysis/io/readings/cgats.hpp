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

#include <optional>
#include <string>
#include <string_view>

#include "analysis/core/colour.hpp"
#include "analysis/io/file.hpp"
#include "analysis/io/readings/reading.hpp"

namespace screenproof {

// The file's first word, in lower case: "cti3" or "ccmx".
std::string cgats_kind(std::string_view text);
Readings parse_ti3(std::string_view text, const std::string& file);

// An ArgyllCMS .ccmx: corrected XYZ = matrix x the meter's XYZ.
struct MeterCorrection {
  Matrix3 matrix{};
  std::string instrument;
  std::string display;
  InputFile file;
};

std::optional<MeterCorrection> parse_meter_correction(std::string_view text, const std::string& file);
MeterCorrection read_meter_correction(const Path& path);

}  // namespace screenproof
