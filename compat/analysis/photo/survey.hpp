#pragma once

#include "analysis/photo/located_photo.hpp"
#include "analysis/released_members.hpp"

namespace screenproof {

using Survey SCREENPROOF_DEPRECATED("use LocatedPhoto") = LocatedPhoto;

SCREENPROOF_DEPRECATED("use locate_screen_in")
LocatedPhoto survey_photo(Photo photo, const std::optional<Corners>& corners,
                          ScreenPattern pattern = ScreenPattern::mostly_lit);

template <>
struct ReleasedMembers<LocatedPhoto>
    : MemberList<&LocatedPhoto::photo, &LocatedPhoto::codes, &LocatedPhoto::screen, &LocatedPhoto::corners_given> {};

}  // namespace screenproof
