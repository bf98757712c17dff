#pragma once

// What a misspelt or decorated name was probably meant to be. A guess never makes a measurement: it only lets one that
// was left out cast doubt on a pass.

#include <optional>
#include <string>
#include <string_view>

#include "analysis/photometry/samples/pattern_set.hpp"

namespace screenproof {

// "corner-box" for "corner-box (retake)" or "corner-bx". Nothing for the IEC's patterns, which have no pass to doubt.
std::optional<std::string> resembled_pattern(FolderPatterns set, std::string_view name);
// The spot that a reading at an unknown point may be of, going by its luminance in cd/m2. Nothing if the point names
// another place.
std::optional<LayoutSpot> resembled_spot(FolderPatterns set, std::string_view pattern, std::string_view point,
                                         double luminance);

}  // namespace screenproof
