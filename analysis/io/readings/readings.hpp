#pragma once

// Spot readings, from a table:
//
//   pattern,point,Y,x,y,time_s
//   white-patch,center,612.5,0.3127,0.3290,2
//   corner-box,center,<0.001,,,4
//
// or from ArgyllCMS's .ti3, or from HCFR's sheets.

#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/file.hpp"
#include "analysis/io/readings/cgats.hpp"
#include "analysis/io/readings/reading.hpp"

namespace screenproof {

// A table of luminances alone may as well be a waveform, so it counts only where readings are expected.
enum class ReadingsHint { none, expected };
// `text` is decoded already, and may be only the start of the file.
bool starts_like_readings(std::string_view text, ReadingsHint hint);

// Each gives nothing for content of another kind, and throws an InputError for readings that cannot be read.
std::optional<Readings> read_readings(const Path& path);
// `text` is decoded already.
std::optional<Readings> parse_readings(std::string_view text, const std::string& file);

}  // namespace screenproof
