#pragma once

#include "analysis/photo/jitter/jitter.hpp"
#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<JitterOptions> : MemberList<&JitterOptions::rate, &JitterOptions::corners, &JitterOptions::flat,
                                                   &JitterOptions::difference_only, &JitterOptions::with_pictures> {};

}  // namespace screenproof
