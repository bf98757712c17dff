#pragma once

#include "analysis/photo/framedrop/framedrop.hpp"
#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<FramedropOptions> : MemberList<&FramedropOptions::rate_hz, &FramedropOptions::random_min_hz,
                                                      &FramedropOptions::corners, &FramedropOptions::with_pictures> {};

}  // namespace screenproof
