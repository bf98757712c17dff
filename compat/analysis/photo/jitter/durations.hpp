#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<FrameDuration> : MemberList<&FrameDuration::value, &FrameDuration::uncertainty> {};

}  // namespace screenproof
