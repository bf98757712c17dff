#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<PowerLog>
    : MemberList<&PowerLog::watts, &PowerLog::times, &PowerLog::volts, &PowerLog::amperes, &PowerLog::simulated> {};

}  // namespace screenproof
