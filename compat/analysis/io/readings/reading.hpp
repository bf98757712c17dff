#pragma once

#include "analysis/released_members.hpp"

namespace screenproof {

template <>
struct ReleasedMembers<Reading>
    : MemberList<&Reading::pattern, &Reading::point, &Reading::luminance, &Reading::below, &Reading::colour,
                 &Reading::time, &Reading::signal, &Reading::image, &Reading::line> {};

template <>
struct ReleasedMembers<Readings> : MemberList<&Readings::format, &Readings::rows, &Readings::names_patterns,
                                              &Readings::absolute, &Readings::simulated> {};

}  // namespace screenproof
