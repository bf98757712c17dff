#pragma once

#include "analysis/released_members.hpp"
#include "analysis/screen/screen.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<ScreenSearch>
    : MemberList<&ScreenSearch::view, &ScreenSearch::problem, &ScreenSearch::blur_px, &ScreenSearch::edge_error_px> {};

}  // namespace screenproof
