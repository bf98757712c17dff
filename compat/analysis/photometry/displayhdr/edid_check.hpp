#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<HdrEdidContext>
    : MemberList<&HdrEdidContext::tier_luminance, &HdrEdidContext::integrated_panel,
                 &HdrEdidContext::max_luminance_override, &HdrEdidContext::measured_white_patch,
                 &HdrEdidContext::measured_primaries> {};

}  // namespace screenproof
