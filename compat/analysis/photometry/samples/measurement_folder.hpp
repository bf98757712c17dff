#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<FolderMeasurements>
    : MemberList<&FolderMeasurements::samples, &FolderMeasurements::running_clock, &FolderMeasurements::record> {};

}  // namespace screenproof
