#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<DisplayHdrOutcome>
    : MemberList<&DisplayHdrOutcome::tier, &DisplayHdrOutcome::highest_tier, &DisplayHdrOutcome::next_tier,
                 &DisplayHdrOutcome::checks, &DisplayHdrOutcome::tiers> {};

}  // namespace screenproof
