#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<IecPower>
    : MemberList<&IecPower::pattern, &IecPower::path, &IecPower::file, &IecPower::simulated, &IecPower::average_watts,
                 &IecPower::readings, &IecPower::duration, &IecPower::mean_volts, &IecPower::mean_amperes,
                 &IecPower::centre> {};

}  // namespace screenproof
