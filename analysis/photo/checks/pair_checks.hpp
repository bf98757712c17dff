#pragma once

// Whether two photos can be compared. Adaptive-Sync Display CTS r1.1 clauses 9.2 and 9.5.

#include <span>

#include "analysis/core/result.hpp"
#include "analysis/photo/located_photo.hpp"

namespace screenproof {

// Both photos need their screens found.
Check shake_check(const LocatedPhoto& a, const LocatedPhoto& b);

// From the files alone: a copy, the RAW and the JPEG of one shot, or an edit that kept the time to the sub-second.
bool is_same_shot(const Photo& a, const Photo& b);

// `flat_areas` is empty where the pictures cannot be compared, or plainly differ.
Check distinct_photos_check(const LocatedPhoto& a, const LocatedPhoto& b, std::span<const ScreenRect> flat_areas);

Check matching_settings_check(const LocatedPhoto& a, const LocatedPhoto& b);

}  // namespace screenproof
