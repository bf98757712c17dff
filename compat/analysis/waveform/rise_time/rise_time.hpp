#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Rise> : MemberList<&Rise::start, &Rise::duration, &Rise::below_resolution, &Rise::trace> {};

template <>
struct ReleasedMembers<RiseTimes> : MemberList<&RiseTimes::rises, &RiseTimes::resolution, &RiseTimes::problem> {};

}  // namespace screenproof
