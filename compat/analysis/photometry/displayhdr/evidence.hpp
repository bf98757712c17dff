#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<HdrEvidenceOptions>
    : MemberList<&HdrEvidenceOptions::rise_time, &HdrEvidenceOptions::edid, &HdrEvidenceOptions::declarations,
                 &HdrEvidenceOptions::max_luminance> {};

}  // namespace screenproof
