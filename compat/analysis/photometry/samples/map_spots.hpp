#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<MeasuredMap> : MemberList<&MeasuredMap::samples, &MeasuredMap::spots, &MeasuredMap::rectified> {
};

}  // namespace screenproof
