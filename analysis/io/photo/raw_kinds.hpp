#pragma once

// What a RAW file's headers show before LibRaw is given it. LibRaw calls some kinds that it cannot decode damaged,
// reports success on others and gives junk, and stops without a word at a DNG tile that is not there.

#include <optional>
#include <string>

#include "analysis/io/file.hpp"

namespace screenproof {

// Such as 20 for LibRaw 0.20.2.
int linked_libraw_release();

// The kind, and what to set on the camera instead, if that release of LibRaw cannot decode the file. It reads on from
// the file's name: "is a ...".
std::optional<std::string> undecodable_raw_kind(const Path& path, int libraw_release);

// Whether a DNG lacks any strip or tile of its sensor data. False for any other file.
bool dng_lacks_sensor_data(const Path& path);

}  // namespace screenproof
