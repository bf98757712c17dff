#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<IecWarmUp>
    : MemberList<&IecWarmUp::inputs, &IecWarmUp::readings, &IecWarmUp::variation_percent> {};

}  // namespace screenproof
