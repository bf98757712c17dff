#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<AssessOptions> : MemberList<&AssessOptions::claim, &AssessOptions::given_range,
                                                   &AssessOptions::channel, &AssessOptions::averaged> {};

}  // namespace screenproof
