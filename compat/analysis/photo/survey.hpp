#pragma once

#include "analysis/photo/located_photo.hpp"

namespace screenproof {

using Survey SCREENPROOF_DEPRECATED("use LocatedPhoto") = LocatedPhoto;

SCREENPROOF_DEPRECATED("use locate_screen_in")
LocatedPhoto survey_photo(Photo photo, const std::optional<Corners>& corners,
                          ScreenPattern pattern = ScreenPattern::mostly_lit);

}  // namespace screenproof
