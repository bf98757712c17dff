#pragma once

// The kinds of file that cameras deliver, and when the photo in one was taken.

#include <optional>
#include <string>
#include <string_view>

#include "analysis/io/photo/photo.hpp"

namespace screenproof {

bool has_raw_extension(const Path& file);
bool has_photo_extension(const Path& file);
// By content first: a camera's names and labels can be wrong.
std::string extension_for(std::string_view bytes, const std::string& name);

// Empty if the file cannot be read.
CameraSettings recorded_settings(const Path& file);
// The time on the camera's clock, to the second below. Fractions are left out, since only one file of RAW+JPEG may
// have them. No two exposures of a second share a stamp.
std::optional<Seconds> stamp_of(const CameraSettings& settings);

// Renames a.nef to a.LABEL-1.nef, or the next free number, so that it no longer counts as that photo.
void set_aside(const Path& file, std::string_view label);

}  // namespace screenproof
