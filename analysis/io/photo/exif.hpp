#pragma once

#include <string>
#include <string_view>

#include "analysis/io/photo/photo.hpp"

namespace screenproof {

// A JPEG, PNG or TIFF file's bytes with these settings, and EXIF's `orientation`, as its metadata.
std::string with_exif(std::string_view image_bytes, const CameraSettings& settings, int orientation = 1);

// Such as "2026:03:02 10:15:10", to the second below.
std::string exif_time_text(Seconds since_1970);
// The milliseconds that go with it, such as "250". Empty unless the settings have a sub-second time.
std::string exif_sub_second_text(const CameraSettings& settings);

}  // namespace screenproof
