#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<BorderStep>
    : MemberList<&BorderStep::from_zone, &BorderStep::to_zone, &BorderStep::step, &BorderStep::sigma> {};

}  // namespace screenproof
